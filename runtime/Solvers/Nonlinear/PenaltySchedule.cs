namespace Jerboa.Solvers;

/// <summary>How hard the solver tries.</summary>
/// <param name="Tolerance">It is finished when the constraints hold and a step gains less than this share of the merit.</param>
/// <param name="MostSteps">When to give up.</param>
/// <param name="FirstPenalty">Low for a rough guess, which must travel far; high for one that is nearly right.</param>
internal readonly record struct SolverEffort(double Tolerance, int MostSteps, double FirstPenalty);

/// <summary>When the penalty on broken constraints rises, and when raising it is no more use.</summary>
internal struct PenaltySchedule(SolverEffort effort)
{
    private const double Highest = 1e6;

    /// <summary>The weight of an equation over that of a limit.</summary>
    private const double EquationShare = 5;

    /// <summary>The factor of each rise; and of one that is to be the last, because no constraint is broken by much.</summary>
    private const double Rise = 6, LastRise = 30, NearlyHolds = 0.02;

    /// <summary>Just enough to keep the normal equations definite.</summary>
    private const double FaintDamping = 1e-3;

    /// <summary>The bounds on <see cref="Haste"/>.</summary>
    private const double LeastHaste = 0.015, MostHaste = 0.15;

    /// <summary>
    /// The solver is stuck after so many stalls: steps that gain under the first share. One under the second counts twice.
    /// </summary>
    private const int MostStalls = 8;
    private const double StallGain = 0.02, DeadGain = 0.004;

    /// <summary>
    /// Stalls count only when the costs are under this share of the merit, so that the constraints make up the rest.
    /// </summary>
    private const double CostShare = 0.1;

    private double weight = effort.FirstPenalty;
    private int stalls;

    public readonly Penalty Penalty => new(weight, EquationShare * weight);

    /// <summary>Whether the tolerance is so loose that speed matters more than the last of the merit.</summary>
    public readonly bool IsHasty => Haste >= MostHaste;

    public readonly bool IsStuck => stalls >= MostStalls;

    /// <summary>Stiff constraints make long steps wander, so a solver in haste keeps its damping up with the penalty.</summary>
    public readonly double LeastDamping => IsHasty ? MostHaste * Math.Sqrt(weight) : FaintDamping;

    /// <summary>A step that gains less than this share of the merit is the last at its penalty.</summary>
    private readonly double Haste => Math.Max(effort.Tolerance, Math.Clamp(2 * effort.Tolerance, LeastHaste, MostHaste));

    /// <summary>
    /// Takes in a point whose constraints are broken by some amount, after a step that gained a share of the merit.
    /// </summary>
    public void Broken(Evaluation at, double worst, double gain)
    {
        if (gain >= Haste)
        {
            return;
        }

        bool constraintsRule = weight >= Highest || at.Merit(default) < CostShare * at.Merit(Penalty);
        if (constraintsRule && gain < StallGain)
        {
            stalls += gain < DeadGain ? 2 : 1;
        }
        else
        {
            stalls = 0;
        }

        double raised = Math.Min(Highest, weight * (worst < NearlyHolds ? LastRise : Rise));
        at.UpdateMultipliers(weight / raised);
        weight = raised;
    }
}
