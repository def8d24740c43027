using Jerboa.Tests.Checking;
using static Jerboa.SpatialCoordinates;

namespace Jerboa.Tests.Model;

/// <summary>The rigid-body model in space, in seeded states, against the planar one and against finite differences.</summary>
public class SpatialDynamicsTests
{
    /// <summary>Of the central differences [s].</summary>
    private const double Step = 1e-5;

    private static readonly Robot Go2 = BodyHop.Go2.Robot;
    private static readonly SpatialModel Model = SpatialModel.Of(Go2);

    [Test]
    public void InThePlaneItIsThePlanarModel([Values(0, 2.0)] double heading)
    {
        var planar = BodyHop.Go2.Plan();
        var lifted = Lifted.Of(planar, new(0, 0, heading)).Trajectory;
        Assert.That(Model.Mass, Is.EqualTo(Go2.Mass).Within(1e-12));
        for (double time = 0; time < lifted.Duration; time += 0.03)
        {
            foreach (var leg in Legs.Both)
            {
                var miss = lifted.At(time)[leg].Torque.Minus(planar.Trajectory.At(time)[leg].Torque);
                Assert.That(double.Hypot(miss.Hip, miss.Knee), Is.LessThan(1e-5), $"{leg} at {time}");
            }
        }
    }

    [Test]
    public void VelocitiesAreTheRatesOfPositions([Range(1, 5)] int seed)
    {
        var now = Random(seed);
        var (before, after) = (After(now, -Step), After(now, Step));
        var torso = FreeBody.Of(now);
        SpatialBody body = new(Model, now.Posture), first = new(Model, before.Posture), last = new(Model, after.Posture);
        AssertNear(torso.Velocity.Angular, 0.5 / Step * last.Attitude.TurnFrom(first.Attitude));
        AssertNear(torso.Acceleration.Angular, 0.5 / Step * (FreeBody.Of(after).Velocity - FreeBody.Of(before).Velocity).Angular);
        for (int foot = 0; foot < SpatialModel.Feet; foot++)
        {
            var (limb, rates) = (body[foot], now.Rates.Joints(foot));
            AssertNear(
                torso.Velocity.Angular.Cross(limb.Foot) + limb.Velocity(limb.Foot, rates),
                0.5 / Step * (last[foot].Foot - first[foot].Foot));
            AssertNear(torso.Velocity.Angular + limb.ShankSpin(rates), 0.5 / Step * last[foot].Shank.TurnFrom(first[foot].Shank));
        }
    }

    [Test]
    public void TheWrenchIsTheRateOfMomentum([Range(1, 5)] int seed)
    {
        var now = Random(seed);
        var wrench = new SpatialBody(Model, now.Posture).InverseDynamics(FreeBody.Of(now), now.Rates, now.Accelerations, out _);
        var (before, after) = (After(now, -Step), After(now, Step));
        var change = 0.5 / Step * (Momentum(after) - Momentum(before));
        AssertNear(wrench.Linear, change.Linear);
        AssertNear(wrench.About(-now.Posture.Position).Angular, change.Angular);
        AssertNear(Momentum(now).Linear, 0.5 * Model.Mass / Step * (Centre(after) - Centre(before)));

        static Vector6 Momentum(in SpatialMovement at) =>
            new SpatialBody(Model, at.Posture).Momentum(FreeBody.Of(at).Velocity, at.Rates).About(-at.Posture.Position);
    }

    [Test]
    public void ThePowerOfWrenchAndTorquesIsTheRateOfEnergy([Range(1, 5)] int seed)
    {
        var now = Random(seed);
        var body = new SpatialBody(Model, now.Posture);
        body.InverseDynamics(FreeBody.Of(now).Weighed(), now.Rates, now.Accelerations, out var load).CopyTo(load);
        var velocity = Velocity(now);
        double change = (Energy(After(now, Step)) - Energy(After(now, -Step))) / (2 * Step);
        Assert.That(Dense.Dot(load, velocity), Is.EqualTo(change).Within(1e-5));

        static double Energy(in SpatialMovement at)
        {
            double[] mass = new double[Count * Count];
            new SpatialBody(Model, at.Posture).MassMatrix(mass);
            var velocity = Velocity(at);
            double kinetic = mass.Select((entry, i) => entry * velocity[i / Count] * velocity[i % Count]).Sum() / 2;
            return kinetic + Go2.Weight * Centre(at).Z;
        }
    }

    [Test]
    public void InverseKinematicsAndStaticsUndoTheForwardOnes([Range(0, 3)] int foot)
    {
        var (random, limb) = (new Random(foot), Model.Limbs[foot]);
        for (int trial = 0; trial < 50; trial++)
        {
            var angles = limb.Standing
                + new LimbJoints(random.Between(-1, 1), random.Between(-0.7, 0.7), random.Between(-0.5, 0.5));
            var posture = new LimbPosture(limb, Basis.World, angles);
            var vector = random.Vector(1);
            var (abduction, hip, knee) = limb.Angles(posture.Foot, Go2.LegLength) - angles;
            AssertNear(new(abduction, hip, knee), default);
            AssertNear(posture.Velocity(posture.Foot, posture.Rates(posture.Foot, vector)), vector);
            AssertNear(posture.Force(posture.Foot, posture.Torques(posture.Foot, vector)), vector);
        }
    }

    private static void AssertNear(Xyz actual, Xyz expected) =>
        Assert.That((actual - expected).Length, Is.LessThan(1e-6), $"{actual} is not {expected}");

    private static SpatialMovement Random(int seed)
    {
        var random = new Random(seed);
        return new() { Posture = random.Values(1.2), Rates = random.Values(3), Accelerations = random.Values(10) };
    }

    private static SpatialMovement After(SpatialMovement movement, double time)
    {
        Dense.Add(movement.Posture, time, movement.Rates);
        Dense.Add(movement.Posture, time * time / 2, movement.Accelerations);
        Dense.Add(movement.Rates, time, movement.Accelerations);
        return movement;
    }

    private static Xyz Centre(in SpatialMovement at) => at.Posture.Position + new SpatialBody(Model, at.Posture).CentreOfMass;

    private static SpatialCoordinates Velocity(in SpatialMovement at)
    {
        var velocity = at.Rates;
        FreeBody.Of(at).Velocity.CopyTo(velocity);
        return velocity;
    }
}
