using Jerboa.Planning;
using Jerboa.Scip;

namespace Jerboa.Benchmarks.Paper;

/// <summary>Both solvers on fifty small seeded problems: each checks the other's optimum.</summary>
internal sealed class AgreementBenchmark : IBenchmark
{
    private const int Problems = 50;

    public string Name => "agreement";

    public bool Run()
    {
        // The first solve compiles the code and loads SCIP.
        SeededProblem.Draw(1).Solve(MixedIntegerSolver.Tree);
        SeededProblem.Draw(1).Solve(new ScipSolver());
        Table.Header(
            "Seed", "Robot", "Objective", "Jumps", "Status", "Tree's optimum", "SCIP's", "Tree [ms]", "SCIP [ms]", "Agree");
        List<(bool Agree, double Tree, double Scip)> rows = [];
        for (int seed = 1; seed <= Problems; seed++)
        {
            var problem = SeededProblem.Draw(seed);
            var (tree, treeSeconds) = problem.Solve(MixedIntegerSolver.Tree);
            var (scip, scipSeconds) = problem.Solve(new ScipSolver());
            rows.Add((SeededProblem.Agree(tree, scip), 1000 * treeSeconds, 1000 * scipSeconds));
            Table.Row(
                $"{seed}", problem.Artifact.Robot.Name, $"{problem.Scenario.Objective}", $"{problem.Scenario.Jumps}",
                tree.Status == scip.Status ? $"{tree.Status}" : $"{tree.Status}, {scip.Status}", $"{tree.Objective:0.00000}",
                $"{scip.Objective:0.00000}", $"{rows[^1].Tree:0.00}", $"{rows[^1].Scip:0}", rows[^1].Agree ? "yes" : "NO");
        }

        Console.WriteLine(
            $"\n{rows.Count(row => row.Agree)} of {Problems} agree in status and within 0.1%. Median times: "
            + $"tree {Table.Median(rows.Select(row => row.Tree)):0.00} ms, "
            + $"SCIP {Table.Median(rows.Select(row => row.Scip)):0} ms.");
        return rows.TrueForAll(row => row.Agree);
    }
}
