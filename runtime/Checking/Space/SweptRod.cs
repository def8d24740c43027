namespace Jerboa.Checking;

/// <summary>A capsule over a stretch of time [m].</summary>
internal readonly struct SweptRod
{
    public readonly SeriesXyz From, To;
    public readonly double Radius;

    /// <summary>A box that holds its axis for the whole stretch.</summary>
    public readonly Interval X, Y, Z;

    private readonly bool isBall;

    /// <summary>From a capsule in a link's frame.</summary>
    public SweptRod(in SeriesFrame link, in Rod rod)
    {
        (Radius, isBall) = (rod.Radius, rod.From == rod.To);
        From = link.Point(rod.From);
        To = isBall ? From : link.Point(rod.To);
        (X, Y, Z) = (Cover(From.X.Band, To.X.Band), Cover(From.Y.Band, To.Y.Band), Cover(From.Z.Band, To.Z.Band));
    }

    /// <summary>Where it is halfway through the stretch, to within <see cref="Error"/>.</summary>
    public Rod Halfway => new(From.Halfway, To.Halfway, Radius);

    public double Error => Math.Max(From.Error, To.Error);

    /// <summary>The distance between two ranges; negative where they overlap.</summary>
    public static double Gap(Interval one, Interval other) => Math.Max(one.Min - other.Max, other.Min - one.Max);

    /// <summary>Where the shadow of its axis on a direction begins, at the least.</summary>
    public double Least(Xyz direction) =>
        isBall ? From.Along(direction).Band.Min : Math.Min(From.Along(direction).Band.Min, To.Along(direction).Band.Min);

    private static Interval Cover(Band a, Band b) => new(Math.Min(a.Min, b.Min), Math.Max(a.Max, b.Max));
}
