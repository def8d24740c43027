namespace Jerboa.Solvers;

/// <summary>The gradients J of an evaluation's rows by the unknowns: first its direct rows, then those of each phase.</summary>
internal sealed class Jacobian
{
    private readonly List<NodeJacobian> phases = [];
    private Evaluation at = null!;

    /// <summary>Takes an evaluation's gradients, and adds its rows to the equations. Each phase first gathers its own.</summary>
    public void Begin(Evaluation evaluation, double[] weights, double[] residuals, NormalEquations equations)
    {
        at = evaluation;
        while (phases.Count < at.Phases.Length)
        {
            phases.Add(new());
        }

        ForEachPart(() => AddDirectRows(weights, residuals, equations), i =>
        {
            phases[i].Set(at.Phases[i]);
            phases[i].Gather(weights.AsSpan(RowsOf(i)), residuals.AsSpan(RowsOf(i)));
        });
        for (int i = 0; i < at.Phases.Length; i++)
        {
            phases[i].AddGathered(equations);
        }
    }

    /// <summary>rates = J direction.</summary>
    public void Multiply(double[] direction, double[] rates) =>
        ForEachPart(() => MultiplyDirectRows(direction, rates), i => phases[i].Multiply(direction, rates.AsSpan(RowsOf(i))));

    /// <summary>Adds a few rows to the equations, or takes them out: those whose weight is not zero.</summary>
    public void AddRows(ReadOnlySpan<double> weights, ReadOnlySpan<double> residuals, NormalEquations equations)
    {
        AddDirectRows(weights, residuals, equations);
        for (int i = 0; i < at.Phases.Length; i++)
        {
            phases[i].AddRows(weights[RowsOf(i)], residuals[RowsOf(i)], equations);
        }
    }

    private void ForEachPart(Action ofDirectRows, Action<int> ofPhase) => SecondCore.For(1 + at.Phases.Length, unit =>
    {
        if (unit == 0)
        {
            ofDirectRows();
        }
        else
        {
            ofPhase(unit - 1);
        }
    });

    private void MultiplyDirectRows(double[] direction, double[] rates)
    {
        var direct = at.DirectRows;
        for (int i = 0; i < direct.Length; i++)
        {
            rates[i] = direct[i].Dot(direction);
        }
    }

    private void AddDirectRows(ReadOnlySpan<double> weights, ReadOnlySpan<double> residuals, NormalEquations equations)
    {
        var direct = at.DirectRows;
        for (int i = 0; i < direct.Length; i++)
        {
            if (weights[i] != 0)
            {
                equations.Add(direct[i], weights[i], residuals[i]);
            }
        }
    }

    private Range RowsOf(int phase)
    {
        int first = at.DirectRows.Length;
        foreach (var earlier in at.Phases[..phase])
        {
            first += earlier.Rows.Length;
        }

        return first..(first + at.Phases[phase].Rows.Length);
    }
}
