namespace Jerboa.Simulation;

/// <summary>
/// The impulses of one step, by projected Gauss-Seidel: M (v - free) = sum of J^T p. Each row's impulse p stays in its bounds,
/// and inside them gives J v its wanted speed.
/// </summary>
/// <param name="size">How many velocities there are.</param>
/// <param name="mostRows">How many rows a step may have.</param>
/// <param name="keys">How many keys the rows may have. A row starts from the last step's impulse under its key.</param>
/// <param name="tolerance">A sweep that changes the impulses by less [N s, N m s] is the last.</param>
internal sealed class Impulses(int size, int mostRows, int keys, double tolerance)
{
    private const int MostSweeps = 100;

    private readonly double[] factor = new double[size * size], remembered = new double[keys];
    private readonly double[] jacobians = new double[mostRows * size], responses = new double[mostRows * size];
    private readonly ImpulseRow[] rows = new ImpulseRow[mostRows];
    private int count;

    /// <summary>A row's impulse, once solved.</summary>
    public double this[int row] => rows[row].Impulse;

    /// <summary>Begins a step with a mass matrix, and applies a generalised impulse to the velocity.</summary>
    public void Begin(ReadOnlySpan<double> massMatrix, Span<double> impulse, Span<double> velocity)
    {
        count = 0;
        massMatrix.CopyTo(factor);
        Dense.Solve(factor, impulse);
        Dense.Add(velocity, 1, impulse);
    }

    /// <summary>Adds a row that can only push, until it moves at a speed. Returns its index.</summary>
    public int AddPush(int key, ReadOnlySpan<double> jacobian, double speed) =>
        Add(jacobian, new() { Key = key, Speed = speed, Bounds = new(0, double.PositiveInfinity) });

    /// <summary>Adds a row that resists motion with up to a fixed impulse.</summary>
    public int AddDrag(int key, ReadOnlySpan<double> jacobian, double most) =>
        Add(jacobian, new() { Key = key, Bounds = new(-most, most) });

    /// <summary>Adds a row that resists motion with up to a coefficient times the impulse of the row before.</summary>
    public int AddFriction(int key, ReadOnlySpan<double> jacobian, double coefficient) =>
        Add(jacobian, new() { Key = key, Friction = coefficient });

    /// <summary>Adds two such rows at right angles, which share the grip: Coulomb's cone. They take two keys.</summary>
    public void AddCone(int key, ReadOnlySpan<double> along, ReadOnlySpan<double> across, double coefficient)
    {
        int first = AddFriction(key, along, coefficient), second = AddFriction(key + 1, across, coefficient);
        rows[first].Coupling = Dense.Dot(Jacobian(first), Response(second));
    }

    public void Solve(Span<double> velocity)
    {
        for (int row = 0; row < count; row++)
        {
            Set(row, remembered[rows[row].Key], velocity);
        }

        double change = double.PositiveInfinity;
        for (int sweep = 0; sweep < MostSweeps && change > tolerance; sweep++)
        {
            change = 0;
            for (int row = 0; row < count; row++)
            {
                if (rows[row].Coupling is { } coupling)
                {
                    change += RelaxCone(row++, coupling, velocity);
                }
                else
                {
                    change += Relax(row, velocity);
                }
            }
        }

        Array.Clear(remembered);
        foreach (var row in rows.AsSpan(0, count))
        {
            remembered[row.Key] = row.Impulse;
        }
    }

    private Span<double> Jacobian(int row) => jacobians.AsSpan(row * size, size);

    private Span<double> Response(int row) => responses.AsSpan(row * size, size);

    private int Add(ReadOnlySpan<double> jacobian, ImpulseRow row)
    {
        Span<double> along = Jacobian(count), response = Response(count);
        jacobian.CopyTo(along);
        along.CopyTo(response);
        Dense.Forward(factor, response);
        Dense.Backward(factor, response);
        double mobility = Dense.Dot(along, response);
        rows[count] = row with { Mass = mobility > 0 ? 1 / mobility : 0 };
        return count++;
    }

    /// <summary>Returns the size of the change.</summary>
    private double Relax(int index, Span<double> velocity)
    {
        var row = rows[index];
        var bounds = row.Bounds;
        if (row.Friction > 0)
        {
            double grip = row.Friction * rows[index - 1].Impulse;
            bounds = new(-grip, grip);
        }

        double wanted = row.Impulse + row.Mass * (row.Speed - Dense.Dot(Jacobian(index), velocity));
        Set(index, bounds.Clamp(wanted), velocity);
        return Math.Abs(rows[index].Impulse - row.Impulse);
    }

    /// <summary>
    /// The impulse that stops the slip s, if the disc of the grip holds it. Otherwise p - s / a is projected onto that disc,
    /// where a is the greater eigenvalue of the rows' mobility. One a for both rows leaves p exactly opposite to s.
    /// </summary>
    private double RelaxCone(int first, double coupling, Span<double> velocity)
    {
        int second = first + 1;
        double along = 1 / rows[first].Mass, across = 1 / rows[second].Mass;
        double grip = rows[first].Friction * rows[first - 1].Impulse;
        var slip = new Vector2d(Dense.Dot(Jacobian(first), velocity), Dense.Dot(Jacobian(second), velocity));
        var before = new Vector2d(rows[first].Impulse, rows[second].Impulse);
        var adjugate = new Vector2d(across * slip.X - coupling * slip.Z, along * slip.Z - coupling * slip.X);
        var wanted = before - adjugate / (along * across - coupling * coupling);
        if (wanted.Length > grip)
        {
            wanted = before - slip / ((along + across) / 2 + new Vector2d((along - across) / 2, coupling).Length);
            wanted = wanted.Length > grip ? grip / wanted.Length * wanted : wanted;
        }

        Set(first, wanted.X, velocity);
        Set(second, wanted.Z, velocity);
        return (wanted - before).Length;
    }

    private void Set(int row, double impulse, Span<double> velocity)
    {
        Dense.Add(velocity, impulse - rows[row].Impulse, Response(row));
        rows[row].Impulse = impulse;
    }

    private record struct ImpulseRow(int Key, double Speed, Interval Bounds, double Friction, double Mass, double Impulse)
    {
        /// <summary>In the first row of a cone: the speed that a unit impulse of the second gives it.</summary>
        public double? Coupling { get; set; }
    }
}
