using Google.OrTools.LinearSolver;
using Jerboa.Solvers;

namespace Jerboa.Scip;

/// <summary>
/// The constraints of a program as a mixed-integer linear one (equations 12, 13 and 15). Each choice has a binary for each
/// leaf, and they sum to one. A leaf's face a y &lt;= d becomes a y &lt;= d + M (1 - binary), where M is the most that
/// the box of another leaf breaks it by. The root's region is imposed outright.
/// </summary>
internal sealed class BigMModel : IDisposable
{
    private const int RootNode = 0;

    private readonly Variable[] variables;
    private readonly List<(int Leaf, Variable Binary)[]> binaries = [];

    /// <summary>The model is left incomplete if the deadline passes.</summary>
    public BigMModel(MixedIntegerProgram program, Deadline deadline)
    {
        variables = [.. program.Variables.Select(range => Solver.MakeNumVar(range.Min, range.Max, ""))];
        program.Constraints.ForEach(constraint => Constrain(constraint, double.NegativeInfinity, 0));
        foreach (var choice in program.Choices.TakeWhile(_ => !deadline.Passed))
        {
            AddChoice(choice, deadline);
        }
    }

    public Solver Solver { get; } = Solver.CreateSolver("SCIP");

    /// <summary>A variable that equals an expression.</summary>
    public Variable Define(Affine expression, Interval range)
    {
        var variable = Solver.MakeNumVar(range.Min, range.Max, "");
        Constrain(expression, 0, 0).SetCoefficient(variable, -1);
        return variable;
    }

    /// <summary>Adds least &lt;= sum of the terms &lt;= most.</summary>
    public void AddRow(double least, double most, params IEnumerable<(double Weight, Variable Variable)> terms)
    {
        var row = Solver.MakeConstraint(least, most);
        foreach (var (weight, variable) in terms.Where(term => term.Weight != 0))
        {
            row.SetCoefficient(variable, weight);
        }
    }

    /// <summary>The values and leaves of the last solve. They cannot be read once the model changes.</summary>
    public (double[] Values, int[] Leaves) Read() => (
        Array.ConvertAll(variables, variable => variable.SolutionValue()),
        [.. binaries.Select(choice => choice.MaxBy(option => option.Binary.SolutionValue()).Leaf)]);

    /// <summary>Fixes the choices to these leaves, or frees them again for null.</summary>
    public void Fix(int[]? leaves)
    {
        for (int i = 0; i < binaries.Count; i++)
        {
            foreach (var (leaf, binary) in binaries[i])
            {
                bool isChosen = leaves?[i] == leaf;
                bool isAllowed = leaves is null || isChosen;
                binary.SetBounds(isChosen ? 1 : 0, isAllowed ? 1 : 0);
            }
        }
    }

    public void Dispose() => Solver.Dispose();

    private static double Most(double weight, Interval range) => weight * (weight > 0 ? range.Max : range.Min);

    private void AtMost(double most, IEnumerable<(double Weight, Variable Variable)> terms) =>
        AddRow(double.NegativeInfinity, most, terms);

    private void AtLeast(double least, IEnumerable<(double Weight, Variable Variable)> terms) =>
        AddRow(least, double.PositiveInfinity, terms);

    private Constraint Constrain(Affine expression, double least, double most)
    {
        var row = Solver.MakeConstraint(least - expression.Constant, most - expression.Constant);
        for (int i = 0; i < expression.Weights.Length; i++)
        {
            row.SetCoefficient(variables[i], expression.Weights[i]);
        }

        return row;
    }

    private void AddChoice(Choice choice, Deadline deadline)
    {
        var tree = choice.Regions;
        (int Leaf, Variable Binary)[] options = [.. tree.Leaves().Select(leaf => (leaf, Solver.MakeBoolVar("")))];
        Interval[][] boxes =
            Array.ConvertAll(options, option => tree.Bounds(option.Leaf).Select((x, i) => x.Times(1 / tree.Units[i])).ToArray());
        binaries.Add(options);
        AddRow(1, 1, options.Select(option => (1.0, option.Binary)));

        // Each coordinate, in its unit, lies in the box of the chosen leaf: far tighter than any big-M row.
        var y = new Variable[choice.Coordinates.Length];
        for (int i = 0; i < y.Length; i++)
        {
            var whole = boxes.Aggregate(Ranges.Empty, (range, box) => range.Union(box[i]));
            y[i] = Define(1 / tree.Units[i] * choice.Coordinates[i], whole);
            AtLeast(0, options.Select((option, k) => (-boxes[k][i].Min, option.Binary)).Append((1, y[i])));
            AtMost(0, options.Select((option, k) => (-boxes[k][i].Max, option.Binary)).Append((1, y[i])));
        }

        foreach (var row in Rows(tree, RootNode))
        {
            AtMost(Limit(row), Terms(row).Select(term => (term.Weight, y[term.Coordinate])));
        }

        foreach (var (option, own) in options.Zip(boxes).TakeWhile(_ => !deadline.Passed))
        {
            foreach (var row in Rows(tree, option.Leaf))
            {
                var terms = Terms(row);
                double bigM = boxes.Max(box => box == own ? 0 : Excess(box));
                AtMost(Limit(row) + bigM, terms.Select(term => (term.Weight, y[term.Coordinate])).Append((bigM, option.Binary)));

                double Excess(Interval[] box) => terms.Sum(term => Most(term.Weight, box[term.Coordinate])) - Limit(row);
            }
        }
    }

    /// <summary>The left side of a row, with its scale brought over.</summary>
    private static (double Weight, int Coordinate)[] Terms(Inequality row) => row.Scale == FaceSet.Unscaled
        ? [(row.A, row.U), (row.B, row.V), (row.C, row.W)]
        : [(row.A, row.U), (row.B, row.V), (row.C, row.W), (-row.D, row.Scale)];

    private static double Limit(Inequality row) => row.Scale == FaceSet.Unscaled ? row.D : 0;

    /// <summary>A region's faces with unit normals, on coordinates in their units.</summary>
    private static IEnumerable<Inequality> Rows(RegionTree tree, int node) =>
        from polytope in tree.Region(node)
        from face in polytope.Faces
        let scale = 1 / tree.Norm(polytope, face)
        select new Inequality(
            polytope.U,
            polytope.V,
            polytope.W,
            scale * face.A * tree.Units[polytope.U],
            scale * face.B * tree.Units[polytope.V],
            scale * face.C * tree.Units[polytope.W],
            scale * face.D * (polytope.Scale == FaceSet.Unscaled ? 1 : tree.Units[polytope.Scale]),
            polytope.Scale);
}
