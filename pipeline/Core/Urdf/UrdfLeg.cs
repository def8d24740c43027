namespace Jerboa.Pipeline.Urdf;

/// <summary>A joint that turns about +y (sign 1) or -y (sign -1), with the link that it moves.</summary>
internal sealed record PitchJoint(Link Link, double Sign)
{
    public UrdfElement Element => Link.Joint!;

    /// <summary>[N m]; zero when the file gives none.</summary>
    public double Effort => Element.Optional("limit")?.Number("effort", 0) ?? 0;

    /// <summary>[rad/s]; zero when the file gives none.</summary>
    public double Velocity => Element.Optional("limit")?.Number("velocity", 0) ?? 0;

    /// <summary>How far it may turn about +y [rad]; null when it has no limits, or they allow a whole turn.</summary>
    public Interval? Travel
    {
        get
        {
            var limit = Link.JointType == "revolute" ? Element.Optional("limit") : null;
            double lower = limit?.Number("lower", 0) ?? 0, upper = limit?.Number("upper", 0) ?? 0;
            return lower > upper ? throw limit!.Error($"the lower limit of joint {Element.Shown} is above its upper one")
                : lower == upper || upper - lower > 2 * Math.PI - 0.01 ? null
                : Sign > 0 ? new(lower, upper) : new(-upper, -lower);
        }
    }
}

/// <summary>One leg in the sagittal plane, with its points [m] where every joint is at zero.</summary>
internal sealed record UrdfLeg(PitchJoint Hip, PitchJoint Knee, LegPoints Points)
{
    public double Thigh => (Points.Knee - Points.Hip).Length;

    public double Shank => (Points.Foot - Points.Knee).Length;

    /// <summary>The model's hip and knee angles [rad] where the URDF's are zero.</summary>
    public HipKnee Offset => new(
        Direction(Points.Knee - Points.Hip),
        Math.IEEERemainder(Direction(Points.Foot - Points.Knee) - Direction(Points.Knee - Points.Hip), 2 * Math.PI));

    /// <summary>The model's knee angles that the limits allow [rad]; null without limits.</summary>
    public Interval? KneeRange
    {
        get
        {
            if (Knee.Travel is not { } travel)
            {
                return null;
            }

            double middle = Math.IEEERemainder(Offset.Knee + travel.Middle, 2 * Math.PI);
            return new(middle - travel.Width / 2, middle + travel.Width / 2);
        }
    }

    /// <summary>Where the knee points, by its limits or else by its bend at zero; null when neither tells.</summary>
    public KneeDirection? KneePoints => (KneeRange is { Middle: < -0.3 or > 0.3 } range ? range.Middle : Offset.Knee) switch
    {
        < -0.1 => KneeDirection.Backward,
        > 0.1 => KneeDirection.Forward,
        _ => null,
    };

    private static double Direction(Vector2d link) => Math.Atan2(-link.X, -link.Z);
}
