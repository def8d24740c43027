namespace Jerboa.Reports;

/// <summary>
/// A binary space partition. It gives faces in an order, for any eye, in which none is painted over a nearer one. Faces in
/// one plane keep their order, so a mark stays on its ground.
/// </summary>
/// <param name="Faces">Those in the plane of the first.</param>
/// <param name="Front">What is in front of that plane.</param>
/// <param name="Back">What is behind it.</param>
internal sealed record FaceTree(Face[] Faces, FaceTree? Front, FaceTree? Back)
{
    /// <summary>So many planes are tried for each node. To cut one face counts as much as so many faces of imbalance.</summary>
    private const int Candidates = 12, CostOfCut = 8;

    /// <summary>Null for no faces.</summary>
    public static FaceTree? Of(List<Face> faces)
    {
        if (faces.Count == 0)
        {
            return null;
        }

        int stride = (faces.Count + Candidates - 1) / Candidates;
        var plane = faces.Where((_, index) => index % stride == 0).MinBy(candidate => Cost(candidate, faces))!;
        List<Face> level = [], front = [], back = [];
        foreach (var face in faces)
        {
            if (Sides(plane, face) is (false, false))
            {
                level.Add(face);
                continue;
            }

            AddPart(front, face, -plane.Normal);
            AddPart(back, face, plane.Normal);
        }

        bool isFlipped = level[0].Normal.Dot(plane.Normal) < 0;
        return isFlipped ? new([.. level], Of(back), Of(front)) : new([.. level], Of(front), Of(back));

        void AddPart(List<Face> side, Face face, Xyz normal)
        {
            if (Face.Behind(face.Corners, plane.Corners[0], normal) is { Length: > 0 } part)
            {
                side.Add(face with { Corners = part });
            }
        }
    }

    /// <summary>The faces that an eye [m, world] sees from the front, the farthest first.</summary>
    public static List<Face> SeenFrom(FaceTree? tree, Xyz eye)
    {
        List<Face> seen = [];
        Visit(tree);
        return seen;

        void Visit(FaceTree? node)
        {
            if (node is var (faces, front, back))
            {
                var (far, near) = faces[0].Over(eye) > 0 ? (back, front) : (front, back);
                Visit(far);
                seen.AddRange(faces.Where(face => face.Over(eye) > 0));
                Visit(near);
            }
        }
    }

    private static (bool Front, bool Back) Sides(Face plane, Face face)
    {
        var (front, back) = (false, false);
        foreach (var corner in ReferenceEquals(plane, face) ? [] : face.Corners)
        {
            front |= plane.Over(corner) > Face.Flat;
            back |= plane.Over(corner) < -Face.Flat;
        }

        return (front, back);
    }

    private static int Cost(Face plane, List<Face> faces)
    {
        var sides = faces.ConvertAll(face => Sides(plane, face));
        return CostOfCut * sides.Count(side => side.Front && side.Back)
            + Math.Abs(sides.Count(side => side.Front) - sides.Count(side => side.Back));
    }
}
