using System.Runtime.InteropServices;

namespace Jerboa.Planning.Numerics;

internal enum RowKind
{
    /// <summary>weight r^2.</summary>
    Cost,

    /// <summary>weight max(0, r)^2: a preference for r &lt;= 0.</summary>
    Wish,

    /// <summary>penalty max(0, r)^2: a constraint, with the solver's penalty as its weight.</summary>
    Limit,

    /// <summary>penalty r^2: the constraint r = 0.</summary>
    Equation,
}

/// <summary>The weights of the constraints.</summary>
internal readonly record struct Penalty(double Limits, double Equations);

internal readonly record struct Row(Form Residual, double Weight, RowKind Kind)
{
    public bool IsTwoSided => Kind is RowKind.Cost or RowKind.Equation;

    public double WeightAt(Penalty penalty) => Kind switch
    {
        RowKind.Limit => penalty.Limits,
        RowKind.Equation => penalty.Equations,
        _ => Weight,
    };

    public bool CountsAt(double residual) => residual > 0 || IsTwoSided;
}

/// <summary>A problem linearised at one point: it hands out the unknowns and collects the rows.</summary>
internal sealed class Evaluation
{
    public const int Capacity = 256;

    /// <summary>Limits g &lt;= 0 are aimed at as g &lt;= -Pad, so that a finite penalty meets them.</summary>
    public const double Pad = 0.01;

    /// <summary>How far inside its bound a row may be and still count in a step; and in haste, a limit and a wish.</summary>
    private const double FarHorizon = 0.4, HastyHorizon = 0.15, HastyWishHorizon = 0.05;

    private const int MostEquations = 64;

    private readonly List<Row> rows = new(1024);
    private readonly List<Form> equations = [];

    public Tape Tape { get; } = new();

    /// <summary>The unknowns, as scaled offsets from their first guesses.</summary>
    public double[] Point { get; } = new double[Capacity];

    /// <summary>What each equation's row is shifted by: its Lagrange multiplier over its penalty.</summary>
    public double[] Shifts { get; } = new double[MostEquations];

    /// <summary>Whether to leave out more rows. Steps are then cheaper but overrun them, and the solver stops sooner.</summary>
    public bool IsHasty { get; set; }

    /// <summary>Limits further than this inside their bound are left out of the step.</summary>
    public double Horizon => IsHasty ? HastyHorizon : FarHorizon;

    /// <summary>The same for wishes.</summary>
    public double WishHorizon => IsHasty ? HastyWishHorizon : FarHorizon;

    /// <summary>The number of unknowns in use.</summary>
    public int Unknowns { get; private set; }

    /// <summary>False when only <see cref="Worst"/> is wanted: there are then no gradients and no rows.</summary>
    public bool Recording { get; private set; }

    /// <summary>The largest g of the limits so far.</summary>
    public double Worst { get; set; }

    /// <summary>The largest residual of the equations so far.</summary>
    public double Mismatch { get; private set; }

    public ReadOnlySpan<Row> Rows => CollectionsMarshal.AsSpan(rows);

    /// <summary>Takes another evaluation's point, multipliers and haste.</summary>
    public void MoveTo(Evaluation other)
    {
        other.Point.CopyTo(Point, 0);
        other.Shifts.CopyTo(Shifts, 0);
        IsHasty = other.IsHasty;
    }

    public void Begin(bool recording)
    {
        Tape.Rewind();
        rows.Clear();
        equations.Clear();
        (Unknowns, Recording, Worst, Mismatch) = (0, recording, double.NegativeInfinity, 0);
    }

    /// <summary>
    /// The next unknown. A problem asks for the same ones in the same order each time. The step is quickest when those that
    /// share rows are neighbours.
    /// </summary>
    /// <param name="guess">Its value at the start.</param>
    /// <param name="scale">The size of a large change.</param>
    public Form Unknown(double guess, double scale)
    {
        int index = Unknowns++;
        double value = guess + scale * Point[index];
        if (!Recording)
        {
            return value;
        }

        ulong block = 1UL << (index / Lanes.Width);
        Tape.Sum[index] = scale;
        return new(Tape, value, Tape.KeepSum(block), block);
    }

    /// <summary>The next unknown, kept positive and within bounds.</summary>
    public Form PositiveUnknown(double guess, double least, double most)
    {
        var exponent = Unknown(Math.Log(guess), 0.7);
        Limit(-exponent + Math.Log(least));
        Limit(exponent - Math.Log(most));
        double value = Math.Exp(exponent.Value);
        return exponent.Apply(value, value);
    }

    public void Cost(Form residual, double weight) => Add(new(residual, weight, RowKind.Cost));

    public void Wish(Form excess, double weight) => Add(new(excess, weight, RowKind.Wish));

    public void Limit(Form excess)
    {
        Note(excess.Value);
        Add(new(excess + Pad, 0, RowKind.Limit));
    }

    /// <summary>A limit that is so steep that it needs its row even when it is far inside its bound.</summary>
    public void SteepLimit(Form excess) => rows.Add(new(excess + Pad, 0, RowKind.Limit));

    public void Equation(Form residual)
    {
        if (Recording)
        {
            Mismatch = Math.Max(Mismatch, Math.Abs(residual.Value));
            Add(new(residual + Shifts[equations.Count], 0, RowKind.Equation));
            equations.Add(residual);
        }
    }

    /// <summary>Counts a limit's g toward <see cref="Worst"/>.</summary>
    public void Note(double excess) => Worst = Math.Max(Worst, excess);

    /// <summary>Whether a limit with this excess needs a row.</summary>
    public bool IsNear(double excess) => Recording && !(excess < -Horizon);

    /// <summary>Whether a wish with this excess needs a row.</summary>
    public bool IsNearWish(double excess) => Recording && !(excess < -WishHorizon);

    /// <summary>Moves each equation's shift to a share of its shift plus its residual, in the rows too.</summary>
    public void UpdateMultipliers(double share)
    {
        int equation = 0;
        foreach (ref var row in CollectionsMarshal.AsSpan(rows))
        {
            if (row.Kind == RowKind.Equation)
            {
                Shifts[equation] = share * row.Residual.Value;
                row = row with { Residual = equations[equation] + Shifts[equation] };
                equation++;
            }
        }
    }

    /// <summary>The sum of all rows.</summary>
    public double Merit(Penalty penalty)
    {
        double sum = double.IsNaN(Worst) ? double.NaN : 0;
        foreach (ref readonly var row in Rows)
        {
            sum += row.CountsAt(row.Residual.Value) ? row.WeightAt(penalty) * row.Residual.Value * row.Residual.Value : 0;
        }

        return sum;
    }

    private void Add(Row row)
    {
        bool isNear = row.Kind == RowKind.Wish ? IsNearWish(row.Residual.Value) : IsNear(row.Residual.Value);
        if (row.IsTwoSided ? Recording : isNear)
        {
            rows.Add(row);
        }
    }
}
