namespace Jerboa.Planning.Space;

/// <summary>A place and a heading in whole steps from the start. The heading is within one turn.</summary>
internal readonly record struct LatticePoint(int Column, int Row, int Heading);

/// <summary>A jump from a point of the lattice, in its steps.</summary>
/// <param name="Columns">Along x.</param>
/// <param name="Rows">Along y.</param>
/// <param name="Turn">Of the heading.</param>
/// <param name="Travel">Of the planar jump that stands for it [m].</param>
/// <param name="Cost">Of leaving the plane.</param>
internal readonly record struct LatticeMove(int Columns, int Rows, int Turn, double Travel, double Cost);

/// <summary>The places and headings that a route may use, and the jumps between them.</summary>
internal sealed class Lattice(JumpContext context, JumpPrices prices)
{
    public const int Headings = 24;

    public const double TurnStep = Math.Tau / Headings;

    /// <summary>The spacing of places in leg lengths: about the scatter of a landing.</summary>
    private const double Spacing = 0.11;

    /// <summary>A jump that costs more on level ground than so many easy ones is not offered.</summary>
    private const double Dearest = 25;

    /// <summary>
    /// The turns and the ways to the side that are offered, in steps. Large ones are coarser, to keep them few.
    /// </summary>
    private static readonly int[] Turns = [0, 1, -1, 2, -2, 4, -4, 6, -6];
    private static readonly int[] Sidesteps = [0, 1, -1, 3, -3, 5, -5, 7, -7, 9, -9, 11, -11];

    private readonly LatticeMove[]?[] moves = new LatticeMove[Headings][];

    /// <summary>[m]</summary>
    public double Step { get; } = Spacing * context.Length;

    public static LatticePoint After(LatticePoint from, in LatticeMove move) =>
        new(from.Column + move.Columns, from.Row + move.Rows, (from.Heading + move.Turn + Headings) % Headings);

    public Placement PlaceOf(LatticePoint point) => new(point.Column * Step, point.Row * Step, point.Heading * TurnStep);

    public LatticeMove[] MovesFrom(int heading) => moves[heading] ??= [.. Moves(heading).Distinct()];

    /// <summary>Straight jumps come at every step of length, and the others at every second.</summary>
    private IEnumerable<LatticeMove> Moves(int heading)
    {
        int farthest = (int)(prices.Range / Step);
        return from turn in Turns
               let axes = Basis.World.AboutZ((heading + turn / 2.0) * TurnStep)
               from left in Sidesteps
               from ahead in Enumerable.Range(-farthest, 2 * farthest + 1)
               where (turn, left) == (0, 0) || (ahead % 2 == 0 && ahead >= -1 / Spacing)
               let move = Rounded(axes, ahead, left, turn)
               where move is not { Columns: 0, Rows: 0, Turn: 0 } && move.Cost + prices.InPlane(move.Travel, 0) <= Dearest
               select move;
    }

    private LatticeMove Rounded(in Basis axes, int ahead, int left, int turn)
    {
        var steps = axes.Apply(new(ahead, left, 0));
        int columns = (int)Math.Round(steps.X), rows = (int)Math.Round(steps.Y);
        var way = Step * axes.Local(new(columns, rows, 0));
        return new(columns, rows, turn, JumpPrices.TravelOf(way.X, way.Y), prices.OutOfPlane(way.Y, turn * TurnStep));
    }
}
