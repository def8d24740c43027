using Jerboa.Planning.Refinement;
using static System.FormattableString;

namespace Jerboa.Planning.Courses;

/// <summary>
/// Why a verified motion may still not land: it spends reserve, it lands with little room for error, or it relies on legs with
/// no mass and no width. These are warnings from samples, not proofs.
/// </summary>
internal static class Remarks
{
    /// <summary>A landing with less than this share of a <see cref="LandingRoom"/> is named.</summary>
    private const double Scant = 0.5;

    /// <summary>A foot that lands faster, in the robot's units, sinks into real ground until its shank touches.</summary>
    private const double HardStrike = 1.5;

    /// <summary>Legs with mass make a massless plan's landing sink by about this much more, in leg lengths.</summary>
    private const double Sag = 0.025;

    /// <summary>The same after a flip, whose spin they change, and in a run.</summary>
    private const double Plunge = 0.15;

    public static IEnumerable<string> On(JumpContext context, Course link, Vector2d origin)
    {
        double end = origin.X + link.Site.Middle.X;
        string subject = link.Before is { } before
            ? Invariant($"The jump from x = {origin.X + before.Site.Middle.X:0.00} to x = {end:0.00} m")
            : Invariant($"The stance at x = {end:0.00} m");
        var survey = new Survey(context, link.IsInherited ? [] : link.Phases, link.Site);
        bool plunges = link.Before is { } start && (start.Moving is not null || start.Site.Turns != link.Site.Turns);
        var others = context.Model.IsMassless
            ? OnMasslessLegs(context, survey, plunges ? Plunge : Sag)
            : OnLandingRoom(context, survey);
        return OnLean(link.Lean).Concat(OnReserve(context.Reserve, link.Spent, survey)).Concat(others)
            .Select(remark => $"{subject} {remark}");
    }

    private static IEnumerable<string> OnLean(double lean)
    {
        if (lean != 0)
        {
            yield return Invariant($"begins with the torso {Math.Abs(lean):0.00} m {(lean > 0 ? "ahead of" : "behind")} its ")
                + "usual place, where the robot would touch the terrain. Stand it so, or start farther from the wall.";
        }
    }

    private static IEnumerable<string> OnReserve(Reserve reserve, double spent, Survey survey)
    {
        var (torque, friction, clearance) = reserve;
        if (spent > 0)
        {
            double kept = 1 - spent;
            yield return Invariant($"spends {Math.Ceiling(100 * spent)}% of the reserve. ")
                + Invariant($"It keeps {kept * torque:0.0%} of torque, {kept * friction:0.0%} of friction ")
                + Invariant($"and {1000 * kept * clearance:0.0} mm of clearance.");
        }

        if (survey.Edge < (1 - spent) * clearance)
        {
            yield return Invariant($"spends {Math.Ceiling(100 * (1 - survey.Edge / clearance))}% of the reserve of clearance: ")
                + Invariant($"a foot lands {1000 * survey.Edge:0.0} mm from an edge.");
        }
    }

    private static IEnumerable<string> OnLandingRoom(JumpContext context, Survey survey)
    {
        double scant = Scant * context.Length;
        string?[] causes =
        [
            survey.Edge < scant * LandingRoom.Edge ? Invariant($"a foot {1000 * survey.Edge:0} mm from an edge") : null,
            survey.Terrain < scant * LandingRoom.Terrain ? Invariant($"a part {1000 * survey.Terrain:0} mm from the terrain")
                : null,
            survey.Self < scant * LandingRoom.Self ? Invariant($"two parts {1000 * survey.Self:0} mm apart") : null,
            survey.Stop < Scant * LandingRoom.Stop ? Invariant($"a joint {survey.Stop:0.00} rad from its stop") : null,
            survey.Strike > HardStrike * context.Speed ? Invariant($"a foot striking at {survey.Strike:0.0} m/s") : null,
        ];
        if (causes.Any(cause => cause is not null))
        {
            yield return $"lands with little room for error: {string.Join(", ", causes.OfType<string>())}. Rehearse it.";
        }
    }

    private static IEnumerable<string> OnMasslessLegs(JumpContext context, Survey survey, double sag)
    {
        if (survey.LegsCross)
        {
            yield return "passes one leg through the other. Give the robot a body to rule that out.";
        }

        if (survey.StandsOnOneFoot)
        {
            yield return "is at the limit of these legs, and needs a stance on one foot. Rehearse it.";
        }

        if (survey.LegEffort > 1)
        {
            yield return Invariant($"takes {survey.LegEffort:0%} of a motor's torque only to move its leg, if a leg weighs ")
                + Invariant($"{TypicalLegs.LegShare:0%} of the robot. Give the robot a body.");
        }

        if (survey.Terrain < context.Reserve.Clearance + sag * context.Length)
        {
            yield return Invariant($"lands with a thigh or the torso {1000 * survey.Terrain:0} mm from the terrain, ")
                + "and legs with mass sink further. Give the robot a body.";
        }
    }
}
