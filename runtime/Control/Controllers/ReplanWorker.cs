using Jerboa.Checking;

namespace Jerboa.Control;

/// <summary>
/// Replans on a thread of its own. Asking and taking the answer allocate nothing and, on a real clock, never wait.
/// </summary>
internal sealed class ReplanWorker : IDisposable
{
    /// <summary>The robot stands still meanwhile, so there is no hurry.</summary>
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(10);

    /// <summary>How often in a row a new plan may be no shorter than the last.</summary>
    private const int Retries = 4;

    private readonly AutoResetEvent asked = new(false), answered = new(false);
    private readonly CancellationTokenSource closing = new();
    private readonly IReplanner replanner;
    private readonly IControlLaw law;
    private readonly bool virtualClock;
    private readonly Thread thread;
    private (Plan Plan, int JumpsDone, StanceState State) question;
    private (Route? Route, string? Reason) answer;
    private volatile bool ready;
    private int fewestJumps = int.MaxValue, retries;

    public ReplanWorker(IReplanner replanner, IControlLaw law, bool virtualClock)
    {
        (this.replanner, this.law, this.virtualClock) = (replanner, law, virtualClock);
        thread = new(Serve) { IsBackground = true, Name = "replanner" };
        thread.Start();

        // A thread's first wait allocates.
        answered.WaitOne(0);
    }

    /// <summary>Asks for the rest of the course. False if replanning has stopped bringing the goal nearer.</summary>
    public bool Ask(Route route, int jumpsDone, StanceState state)
    {
        int left = route.JumpsBefore(route.Count) - jumpsDone;
        (fewestJumps, retries) = left < fewestJumps ? (left, 0) : (fewestJumps, retries + 1);
        question = (route.Plan, jumpsDone, state);
        return retries < Retries && asked.Set();
    }

    /// <summary>Gives the new route, or the reason why there is none. False while the replanner is at work.</summary>
    public bool TryTake(out Route? route, out string? reason)
    {
        bool taken = virtualClock ? answered.WaitOne() : ready;
        (route, reason) = taken ? answer : default;
        if (taken)
        {
            ready = false;
        }

        return taken;
    }

    public void Dispose()
    {
        if (closing.IsCancellationRequested)
        {
            return;
        }

        closing.Cancel();
        asked.Set();
        if (thread.Join(Deadline))
        {
            asked.Dispose();
            answered.Dispose();
            closing.Dispose();
        }
    }

    private void Serve()
    {
        while (asked.WaitOne() && !closing.IsCancellationRequested)
        {
            answer = Answer();
            ready = true;
            answered.Set();
        }
    }

    private (Route?, string?) Answer()
    {
        try
        {
            var result = replanner.Replan(question.Plan, question.JumpsDone, question.State, Deadline, closing.Token);
            if (result.Plan is not { } plan)
            {
                return (null, $"no safe jump remains: {result.Reason}");
            }

            return Checker.Passes(plan, closing.Token) ? (law.Prepare(plan), null) : (null, "the new plan fails its check");
        }
        catch (Exception error)
        {
            // An exception on this thread would end the process with the motors running.
            return (null, $"the replanner failed: {error.Message}");
        }
    }
}
