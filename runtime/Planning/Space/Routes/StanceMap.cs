namespace Jerboa.Planning.Space;

/// <summary>The stances at the points of a lattice, each priced when it is first asked for.</summary>
internal sealed class StanceMap(Lattice lattice, Stances stances)
{
    /// <summary>A stance is the same after half a turn.</summary>
    private const int Layers = Lattice.Headings / 2;

    private readonly Tiles<Entry> known = new(Layers);

    /// <summary>The height [m] and the cost of <see cref="Stances.OnFeet"/>, which the walls around can only raise.</summary>
    public (double Height, double Cost) OnFeet(LatticePoint point)
    {
        ref var entry = ref known[point.Column, point.Row, point.Heading % Layers];
        if (!entry.HasFeet)
        {
            var stance = stances.OnFeet(lattice.PlaceOf(point));
            entry = new() { Height = (float)stance.Height, Feet = (float)stance.Cost, HasFeet = true };
        }

        return (entry.Height, entry.Feet);
    }

    /// <summary><see cref="Stances.Walls"/>, at a point where the feet can stand.</summary>
    public double Walls(LatticePoint point)
    {
        ref var entry = ref known[point.Column, point.Row, point.Heading % Layers];
        if (!entry.HasWalls)
        {
            (entry.Walls, entry.HasWalls) = ((float)stances.Walls(lattice.PlaceOf(point)), true);
        }

        return entry.Walls;
    }

    private struct Entry
    {
        public float Height, Feet, Walls;
        public bool HasFeet, HasWalls;
    }
}
