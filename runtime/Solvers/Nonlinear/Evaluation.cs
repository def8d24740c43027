using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Jerboa.Solvers;

/// <summary>A problem linearised at one point: it hands out the unknowns and collects the rows.</summary>
internal sealed class Evaluation
{
    public const int Capacity = 256;

    /// <summary>Limits g &lt;= 0 are aimed at as g &lt;= -Pad, so that a finite penalty meets them.</summary>
    public const double Pad = 0.01;

    /// <summary>How far inside its bound a row may be and still count in a step; and in haste, a limit and a wish.</summary>
    private const double FarHorizon = 0.4, HastyHorizon = 0.15, HastyWishHorizon = 0.05;

    private const int MostEquations = 64;

    /// <summary>The size of a large change in the logarithm of a positive unknown: about a factor of two.</summary>
    private const double LargeGrowth = 0.7;

    private readonly List<Row> rows = new(1280);
    private readonly List<Differentiable> directRows = new(192);
    private readonly List<NodeRows> phases = [];
    private int phaseCount;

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

    /// <summary>False when only values are wanted: there are then no gradients and no rows.</summary>
    public bool Recording { get; private set; }

    /// <summary>The largest g of the limits.</summary>
    public double Worst { get; private set; }

    /// <summary>The largest residual of the equations.</summary>
    public double Mismatch { get; private set; }

    /// <summary>One for each of <see cref="DirectRows"/>, and then those of <see cref="Phases"/>.</summary>
    public ReadOnlySpan<Row> Rows => CollectionsMarshal.AsSpan(rows);

    /// <summary>The rows that were given by the unknowns themselves.</summary>
    public ReadOnlySpan<Differentiable> DirectRows => CollectionsMarshal.AsSpan(directRows);

    public ReadOnlySpan<NodeRows> Phases => CollectionsMarshal.AsSpan(phases)[..phaseCount];

    /// <summary>Takes another evaluation's point, multipliers and haste.</summary>
    public void MoveTo(Evaluation other)
    {
        other.Point.CopyTo(Point, 0);
        other.Shifts.CopyTo(Shifts, 0);
        IsHasty = other.IsHasty;
    }

    /// <summary>Collects a problem's rows at the point.</summary>
    public void Record(IProblem problem)
    {
        Begin(recording: true);
        problem.Evaluate(this);
        foreach (var phase in Phases)
        {
            rows.AddRange(phase.Rows);
            Worst = Math.Max(Worst, phase.Worst);
        }

        int equation = 0;
        foreach (ref var row in CollectionsMarshal.AsSpan(rows))
        {
            if (row.Kind == RowKind.Equation)
            {
                Mismatch = Math.Max(Mismatch, Math.Abs(row.Residual));
                row = row with { Residual = row.Residual + Shifts[equation++] };
            }
        }
    }

    public void Begin(bool recording)
    {
        Tape.Rewind();
        rows.Clear();
        directRows.Clear();
        Unknowns = phaseCount = 0;
        Recording = recording;
        Worst = double.NegativeInfinity;
        Mismatch = 0;
    }

    /// <summary>A place for the rows at the nodes of a phase, whose curves are complete.</summary>
    public NodeRows AddPhase(ReadOnlySpan<Curve> curves)
    {
        if (phaseCount == phases.Count)
        {
            phases.Add(new(this));
        }

        phases[phaseCount].Begin(curves);
        return phases[phaseCount++];
    }

    /// <summary>
    /// The next unknown. A problem asks for the same ones in the same order each time. The step is quickest when those that
    /// share rows are neighbours.
    /// </summary>
    /// <param name="guess">Its value at the start.</param>
    /// <param name="scale">The size of a large change.</param>
    public Differentiable Unknown(double guess, double scale)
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
    public Differentiable PositiveUnknown(double guess, double least, double most)
    {
        var exponent = Unknown(Math.Log(guess), LargeGrowth);
        Limit(-exponent + Math.Log(least));
        Limit(exponent - Math.Log(most));
        double value = Math.Exp(exponent.Value);
        return exponent.Apply(value, value);
    }

    public void Cost(Differentiable residual, double weight) => Add(residual, weight, RowKind.Cost);

    public void Wish(Differentiable excess, double weight)
    {
        if (IsNearWish(excess.Value))
        {
            Add(excess, weight, RowKind.Wish);
        }
    }

    public void Limit(Differentiable excess)
    {
        Worst = Math.Max(Worst, excess.Value);
        if (IsNear(excess.Value + Pad))
        {
            Add(excess + Pad, 0, RowKind.Limit);
        }
    }

    public void Equation(Differentiable residual) => Add(residual, 0, RowKind.Equation);

    /// <summary>Whether a limit with this excess needs a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsNear(double excess) => Recording && !(excess < -Horizon);

    /// <summary>Whether a wish with this excess needs a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsNearWish(double excess) => Recording && !(excess < -WishHorizon);

    /// <summary>Moves each equation's shift to a share of its shift plus its residual, in the rows too.</summary>
    public void UpdateMultipliers(double share)
    {
        int equation = 0;
        foreach (ref var row in CollectionsMarshal.AsSpan(rows))
        {
            if (row.Kind == RowKind.Equation)
            {
                double unshifted = row.Residual - Shifts[equation];
                Shifts[equation] = share * row.Residual;
                row = row with { Residual = unshifted + Shifts[equation++] };
            }
        }
    }

    /// <summary>The sum of all rows.</summary>
    public double Merit(Penalty penalty)
    {
        double sum = double.IsNaN(Worst) ? double.NaN : 0;
        foreach (ref readonly var row in Rows)
        {
            sum += row.Counts ? row.WeightAt(penalty) * row.Residual * row.Residual : 0;
        }

        return sum;
    }

    private void Add(Differentiable residual, double weight, RowKind kind)
    {
        if (Recording)
        {
            rows.Add(new(residual.Value, weight, kind));
            directRows.Add(residual);
        }
    }
}
