namespace Jerboa.Checking;

/// <summary>What a plan must obey, in the order of a report.</summary>
internal enum Rule
{
    PlanForm,
    Friction,
    ImpulseFriction,
    HipTorque,
    KneeTorque,
    AbductionTorque,
    HipSpeed,
    KneeSpeed,
    AbductionSpeed,
    Power,
    HipRange,
    KneeRange,
    AbductionRange,
    LegLength,
    KneeDirection,
    HipTurn,
    TorsoClearance,
    ThighClearance,
    ShankClearance,
    FootClearance,
    CeilingClearance,
    ScanClearance,
    ScanDepth,
    SelfClearance,
    Foothold,
    ScanFoothold,
    FootSlip,
    Rolling,
    ForceDynamics,
    MomentDynamics,
    VelocityDrift,
    PitchRateDrift,
    PositionDrift,
    PitchDrift,
    JointContinuity,
    RateContinuity,
    Impact,
    PhaseDuration,
    FeetDown,
    Rest,
    Balance,
    Start,
    StartStance,
    StartHeading,
    Apex,
    Flips,
    Goal,
    GoalHeading,
}

/// <summary>A rule's name, its unit, and by how much it may be exceeded.</summary>
internal sealed record RuleTerms(string Name, string Unit, double Tolerance)
{
    /// <summary>The precision of a rule that has no tolerance, in its unit.</summary>
    private const double ExactRulePrecision = 1e-4;

    public static readonly RuleTerms[] All = Array.ConvertAll(Enum.GetValues<Rule>(), Of);

    /// <summary>How tightly a report bounds the margin.</summary>
    public double Precision { get; } = Tolerance > 0 ? Tolerance / 2 : ExactRulePrecision;

    public static double ToleranceOf(Rule rule) => All[(int)rule].Tolerance;

    private static RuleTerms Of(Rule rule) => rule switch
    {
        Rule.PlanForm => new("plan form", "legs", 0),
        Rule.Friction => new("friction", "of weight", 1e-4),
        Rule.ImpulseFriction => new("impulse friction", "N s/kg", 1e-4),
        Rule.HipTorque => new("hip torque", "of limit", 1e-4),
        Rule.KneeTorque => new("knee torque", "of limit", 1e-4),
        Rule.AbductionTorque => new("abduction torque", "of limit", 1e-4),
        Rule.HipSpeed => new("hip speed", "of limit", 1e-4),
        Rule.KneeSpeed => new("knee speed", "of limit", 1e-4),
        Rule.AbductionSpeed => new("abduction speed", "of limit", 1e-4),
        Rule.Power => new("power", "of limit", 1e-4),
        Rule.HipRange => new("hip range", "rad", 1e-5),
        Rule.KneeRange => new("knee range", "rad", 1e-5),
        Rule.AbductionRange => new("abduction range", "rad", 1e-5),
        Rule.LegLength => new("leg length", "m", 1e-5),
        Rule.KneeDirection => new("knee direction", "rad", 0),
        Rule.HipTurn => new("hip turn", "m", 0),
        Rule.TorsoClearance => new("torso clearance", "m", 1e-5),
        Rule.ThighClearance => new("thigh clearance", "m", 1e-5),
        Rule.ShankClearance => new("shank clearance", "m", 1e-5),
        Rule.FootClearance => new("foot clearance", "m", 1e-5),
        Rule.CeilingClearance => new("ceiling clearance", "m", 1e-5),
        Rule.ScanClearance => new("scan clearance", "m", 1e-5),
        Rule.ScanDepth => new("scan depth", "m", 1e-5),
        Rule.SelfClearance => new("self clearance", "m", 1e-5),
        Rule.Foothold => new("foothold", "m", 1e-5),
        Rule.ScanFoothold => new("scan foothold", "m", 1e-5),
        Rule.FootSlip => new("foot slip", "m", 1e-6),
        Rule.Rolling => new("rolling", "m", 1e-5),
        Rule.ForceDynamics => new("force dynamics", "of weight", 1e-4),
        Rule.MomentDynamics => new("moment dynamics", "of weight x length", 1e-4),
        Rule.VelocityDrift => new("velocity drift", "m/s", 1e-3),
        Rule.PitchRateDrift => new("pitch rate drift", "rad/s", 5e-3),
        Rule.PositionDrift => new("position drift", "m", 1e-5),
        Rule.PitchDrift => new("pitch drift", "rad", 1e-4),
        Rule.JointContinuity => new("joint continuity", "rad", 1e-6),
        Rule.RateContinuity => new("rate continuity", "rad/s", 1e-3),
        Rule.Impact => new("impact", "m/s, rad/s", 1e-3),
        Rule.PhaseDuration => new("phase duration", "s", 0),
        Rule.FeetDown => new("feet down", "feet", 0),
        Rule.Rest => new("rest", "m/s, rad/s", 1e-3),
        Rule.Balance => new("balance", "of weight", 1e-3),
        Rule.Start => new("start", "m", 1e-4),
        Rule.StartStance => new("start stance", "m", 1e-4),
        Rule.StartHeading => new("start heading", "rad", 1e-3),
        Rule.Apex => new("apex", "m", 1e-5),
        Rule.Flips => new("flips", "turns", 0),
        Rule.Goal => new("goal", "m", 1e-5),
        Rule.GoalHeading => new("goal heading", "rad", 1e-5),
        _ => throw new ArgumentOutOfRangeException(nameof(rule)),
    };
}
