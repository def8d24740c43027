using Google.OrTools.LinearSolver;
using Jerboa.Solvers;

namespace Jerboa.Scip;

/// <summary>
/// Minimises a program's objective by outer approximation, since OR-Tools takes no quadratic one: each square is a variable
/// above tangents of its parabola. A linear objective needs one round. Between rounds, tangents are added with the choices
/// fixed, which costs little and leaves few rounds to do.
/// </summary>
internal sealed class CuttingPlanes
{
    /// <summary>The share of the gap that SCIP may leave. The rest is for the tangents.</summary>
    private const double SearchShare = 0.5;

    /// <summary>Between tangents this far apart, a square is under its parabola by 1.6e-5 at most.</summary>
    private const double Spacing = 0.008;

    private const int MostRounds = 30;

    /// <summary>The tangents laid to each side of a new solution. Later rounds lay one.</summary>
    private const int FirstTangents = 10;

    /// <summary>The tangents are close enough once they underrate the objective by less than this share of the gap.</summary>
    private const double TangentShare = 0.125;

    /// <summary>The most that a kept solution may break the program's own constraints by.</summary>
    private const double MostViolation = 1e-4;

    private const int InterruptMilliseconds = 10;

    /// <summary>The first tangents lie from the nearest to the farthest place, each a factor beyond the last.</summary>
    private const double NearestTangent = 0.02, FarthestTangent = 10, TangentFactor = 1.3;

    /// <summary>A rough program gets one round, with fewer tangents, that ends when its solution stops improving.</summary>
    private const double RoughTangentFactor = 2.5;
    private const string RoughSettings = "\nlimits/stallnodes = 100\nlimits/nodes = 3000";

    /// <summary>Cuts, probing and restarts hardly move the bound of this program, and SCIP is faster without them.</summary>
    private static readonly string Settings = FormattableString.Invariant($"""
        misc/catchctrlc = FALSE
        limits/absgap = {SearchShare * MixedIntegerProgram.AbsoluteGap}
        separating/maxroundsroot = 0
        separating/maxrounds = 0
        propagating/probing/maxprerounds = 0
        presolving/maxrestarts = 0
        """);

    private readonly MixedIntegerProgram program;
    private readonly BigMModel model;
    private readonly Deadline deadline;
    private readonly List<(Affine Term, Variable Root, Variable Square)> squares = [];
    private Solution? best;
    private long nodes;

    public CuttingPlanes(MixedIntegerProgram program, BigMModel model, Deadline deadline)
    {
        this.program = program;
        this.model = model;
        this.deadline = deadline;
        var objective = model.Solver.Objective();
        objective.SetMinimization();
        if (program.AnySolution)
        {
            return;
        }

        objective.SetCoefficient(model.Define(program.Cost, program.Range(program.Cost)), 1);
        foreach (var term in program.Squares)
        {
            var root = model.Define(term, program.Range(term));
            var square = model.Solver.MakeNumVar(0, double.PositiveInfinity, "");
            squares.Add((term, root, square));
            objective.SetCoefficient(square, 1);
        }

        double factor = program.IsRough ? RoughTangentFactor : TangentFactor;
        for (double at = NearestTangent; at < FarthestTangent; at *= factor)
        {
            AddTangents(_ => at);
            AddTangents(_ => -at);
        }
    }

    public SolverResult Run()
    {
        double bound = 0;
        for (int round = 0; round < MostRounds && !deadline.Passed; round++)
        {
            var status = Solve();
            if (status == Solver.ResultStatus.INFEASIBLE && best is null)
            {
                return new(Ending.Proved, null, double.PositiveInfinity, nodes);
            }

            if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
            {
                break;
            }

            bound = Math.Max(bound, model.Solver.Objective().BestBound());
            var found = Take();
            if (program.IsRough)
            {
                break;
            }

            Improve(found, bound);
            if (best is not null && (program.AnySolution || bound >= program.Cutoff(best.Objective)))
            {
                return new(Ending.Proved, best, Math.Min(bound, best.Objective), nodes);
            }

            if (status == Solver.ResultStatus.FEASIBLE || squares.Count == 0)
            {
                break;
            }
        }

        return new(deadline.Passed ? Ending.Interrupted : Ending.Undecided, best, bound, nodes);
    }

    /// <summary>Reads the last solve, and keeps it if it is the best so far and meets the program's own constraints.</summary>
    private Solution Take()
    {
        var (values, leaves) = model.Read();
        var found = new Solution(values, leaves, program.Objective(values));
        if (program.Violation(found) <= MostViolation && (best is null || found.Objective < best.Objective))
        {
            best = found;
        }

        return found;
    }

    /// <summary>Converges on the optimum of one set of choices, with tangents all around it.</summary>
    private void Improve(Solution found, double bound)
    {
        if (squares.Count == 0 || bound >= program.Cutoff(found.Objective))
        {
            return;
        }

        model.Fix(found.Leaves);
        for (int round = 0; round < MostRounds; round++)
        {
            double[] values = found.Values;
            int eachSide = round == 0 ? FirstTangents : 1;
            for (int step = -eachSide; step <= eachSide; step++)
            {
                AddTangents(term => term.At(values) + step * Spacing);
            }

            if (deadline.Passed || Solve() != Solver.ResultStatus.OPTIMAL)
            {
                break;
            }

            found = Take();
            double gap = found.Objective - program.Cutoff(found.Objective);
            if (found.Objective - model.Solver.Objective().Value() < TangentShare * gap)
            {
                break;
            }
        }

        model.Fix(null);
    }

    /// <summary>square >= 2 a root - a^2.</summary>
    private void AddTangents(Func<Affine, double> place)
    {
        foreach (var (term, root, square) in squares)
        {
            double at = place(term);
            model.AddRow(-at * at, double.PositiveInfinity, (1, square), (-2 * at, root));
        }
    }

    private Solver.ResultStatus Solve()
    {
        var solver = model.Solver;
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, SearchShare * program.RelativeGap);
        solver.SetSolverSpecificParametersAsString(program.IsRough ? Settings + RoughSettings : Settings);

        // An interrupt is forgotten if it comes before the search starts, so a timer repeats it.
        var timer = new Timer(_ => InterruptIfLate(), null, dueTime: 0, period: InterruptMilliseconds);
        try
        {
            var status = solver.Solve(parameters);
            nodes += solver.Nodes();
            return status;
        }
        finally
        {
            timer.DisposeAsync().AsTask().Wait();
        }
    }

    private void InterruptIfLate()
    {
        if (deadline.Passed)
        {
            model.Solver.InterruptSolve();
        }
    }
}
