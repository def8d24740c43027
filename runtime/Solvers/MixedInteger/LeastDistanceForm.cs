namespace Jerboa.Solvers;

/// <summary>
/// The continuous part of a program, in variables w for which the objective is Floor + |w|^2 / 2 and every coordinate is
/// y = Rest + Map w. The coordinates are the variables scaled to [-1, 1], then the constraints, then those of each choice.
/// A faint pull toward the middle of each range makes any objective strictly convex; it adds at most <see cref="Pull"/>.
/// </summary>
internal sealed class LeastDistanceForm
{
    public const double Pull = MixedIntegerProgram.AbsoluteGap / 4;

    private readonly MixedIntegerProgram program;

    public LeastDistanceForm(MixedIntegerProgram program)
    {
        this.program = program;
        Size = program.Variables.Count;
        Stride = Lanes.Padded(Size);
        Constraints = program.Constraints.Count;
        List<Affine> coordinates =
            [.. program.Variables.Select((range, i) => 2 / range.Width * (Affine.Variable(i) - range.Middle))];
        coordinates.AddRange(program.Constraints);
        Offsets = new int[program.Choices.Count];
        for (int i = 0; i < Offsets.Length; i++)
        {
            Offsets[i] = coordinates.Count;
            coordinates.AddRange(program.Choices[i].Coordinates);
        }

        // With the objective s'Hs / 2 + g's + c in scaled variables s, and H = L L': w = L's + L^-1 g.
        var (factor, gradient, constant) = Objective();
        Factorise(factor);
        Substitute(factor, gradient);
        Floor = constant - Dense.Dot(gradient, gradient) / 2;
        int rows = Lanes.Padded(coordinates.Count, BlockedMatrix.Height);
        (Rest, Map) = (new double[rows], new double[rows * Stride]);
        for (int i = 0; i < coordinates.Count; i++)
        {
            var row = Map.AsSpan(i * Stride, Size);
            Rest[i] = Scale(coordinates[i], row);
            Substitute(factor, row);
            Rest[i] -= Dense.Dot(row, gradient);
        }

        Ceiling = 1 + program.Range(program.Cost).Max + program.Squares.Sum(term => Math.Pow(program.Range(term).Magnitude(), 2));
    }

    /// <summary>The number of variables.</summary>
    public int Size { get; }

    /// <summary>The padded length of a row over the variables.</summary>
    public int Stride { get; }

    public int Constraints { get; }

    /// <summary>The first coordinate of each choice.</summary>
    public int[] Offsets { get; }

    /// <summary>The least objective, with no constraint.</summary>
    public double Floor { get; }

    /// <summary>More than the objective of any point within the ranges: a bound above it proves infeasibility.</summary>
    public double Ceiling { get; }

    /// <summary>The coordinates at w = 0, padded with zeros.</summary>
    public double[] Rest { get; }

    /// <summary>A row for each coordinate.</summary>
    public double[] Map { get; }

    /// <summary>The program's variables at given coordinates.</summary>
    public double[] Values(double[] coordinates) =>
        [.. program.Variables.Select((range, i) => range.Middle + coordinates[i] * range.Width / 2)];

    /// <summary>Writes an expression's weights on the scaled variables and returns its constant.</summary>
    private double Scale(Affine expression, Span<double> weights)
    {
        weights.Clear();
        for (int i = 0; i < expression.Weights.Length; i++)
        {
            weights[i] = expression.Weights[i] * program.Variables[i].Width / 2;
        }

        return program.Range(expression).Middle;
    }

    private (double[] Hessian, double[] Gradient, double Constant) Objective()
    {
        double[] hessian = new double[Size * Size], gradient = new double[Size], term = new double[Size];
        double constant = Scale(program.Cost, gradient);
        foreach (var square in program.Squares)
        {
            double offset = Scale(square, term);
            constant += offset * offset;
            for (int i = 0; i < Size; i++)
            {
                gradient[i] += 2 * offset * term[i];
                for (int j = 0; j <= i && term[i] != 0; j++)
                {
                    hessian[i * Size + j] += 2 * term[i] * term[j];
                }
            }
        }

        for (int i = 0; i < Size; i++)
        {
            hessian[i * Size + i] += 2 * Pull / Size;
        }

        return (hessian, gradient, constant);
    }

    /// <summary>Cholesky's factor of a lower triangle, in place.</summary>
    private void Factorise(double[] matrix)
    {
        for (int i = 0; i < Size; i++)
        {
            var row = matrix.AsSpan(i * Size, i);
            Substitute(matrix, row);
            matrix[i * Size + i] = Math.Sqrt(matrix[i * Size + i] - Dense.Dot(row, row));
        }
    }

    /// <summary>vector = L^-1 vector, with the leading part of L that matches its length.</summary>
    private void Substitute(double[] factor, Span<double> vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] = (vector[i] - Dense.Dot(vector[..i], factor.AsSpan(i * Size, i))) / factor[i * Size + i];
        }
    }
}
