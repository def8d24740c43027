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
}

internal readonly record struct Row(Form Residual, double Weight, RowKind Kind)
{
    public double WeightAt(double penalty) => Kind == RowKind.Limit ? penalty : Weight;

    public bool CountsAt(double residual) => residual > 0 || Kind == RowKind.Cost;
}

/// <summary>A problem linearised at one point: it hands out the unknowns and collects the rows.</summary>
internal sealed class Evaluation
{
    public const int Capacity = 128;

    /// <summary>Limits g &lt;= 0 are aimed at as g &lt;= -Pad, so that a finite penalty meets them.</summary>
    public const double Pad = 0.01;

    /// <summary>Wishes and limits further than this inside their bound are left out of the step.</summary>
    public const double Horizon = 0.4;

    private const int Centre = 48;
    private readonly List<Row> rows = new(1024);

    public Tape Tape { get; } = new();

    /// <summary>The unknowns, as scaled offsets from their first guesses.</summary>
    public double[] Point { get; } = new double[Capacity];

    /// <summary>The unknowns in use are those from First up to Past.</summary>
    public int First { get; private set; }

    public int Past { get; private set; }

    /// <summary>
    /// Whether new unknowns go below those in use, instead of above. With shared unknowns in the middle, every gradient is short.
    /// </summary>
    public bool GrowDown { get; set; }

    /// <summary>False when only <see cref="Worst"/> is wanted: there are then no gradients and no rows.</summary>
    public bool Recording { get; private set; }

    /// <summary>The largest g of the limits so far.</summary>
    public double Worst { get; set; }

    public ReadOnlySpan<Row> Rows => CollectionsMarshal.AsSpan(rows);

    public void Begin(bool recording)
    {
        Tape.Rewind();
        rows.Clear();
        (First, Past, GrowDown, Recording, Worst) = (Centre, Centre, false, recording, double.NegativeInfinity);
    }

    /// <summary>The next unknown. A problem asks for the same ones in the same order each time.</summary>
    /// <param name="guess">Its value at the start.</param>
    /// <param name="scale">The size of a large change.</param>
    public Form Unknown(double guess, double scale)
    {
        int index = GrowDown ? --First : Past++, first = Lanes.Floor(index);
        double value = guess + scale * Point[index];
        if (!Recording)
        {
            return value;
        }

        int offset = Tape.Reserve(Lanes.Width);
        Tape.Gradient(offset, Lanes.Width)[index - first] = scale;
        return new(Tape, value, offset, first, first + Lanes.Width);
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

    /// <summary>Counts a limit's g toward <see cref="Worst"/>.</summary>
    public void Note(double excess) => Worst = Math.Max(Worst, excess);

    /// <summary>Whether a wish or limit with this excess needs a row.</summary>
    public bool IsNear(double excess) => Recording && !(excess < -Horizon);

    /// <summary>The sum of all rows.</summary>
    public double Merit(double penalty)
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
        if (row.Kind == RowKind.Cost ? Recording : IsNear(row.Residual.Value))
        {
            rows.Add(row);
        }
    }
}
