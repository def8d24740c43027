namespace Jerboa.Reports;

/// <summary>Faces and points in space as SVG, through a projection to pixels.</summary>
internal static class FaceMarkup
{
    /// <summary>An opaque face is outlined in its own paint, which closes the hairlines between neighbours.</summary>
    public static void Add(Markup drawing, IEnumerable<Face> faces, Func<Xyz, Vector2d> pixel)
    {
        foreach (var face in faces)
        {
            string stroke = face.IsOpaque ? face.Paint : "none";
            drawing.Add($"<polygon fill=\"{face.Paint}\" stroke=\"{stroke}\" points=\"{Points(face.Corners, pixel)}\"/>");
        }
    }

    public static Markup Points(IEnumerable<Xyz> points, Func<Xyz, Vector2d> pixel) => Markup.Trusted(
        string.Join(' ', points.Select(pixel).Select(point => FormattableString.Invariant($"{point.X:0.##},{point.Z:0.##}"))));
}
