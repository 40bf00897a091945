namespace Empalign.Core.Curves;

/// <summary>Equally spaced times on which a target and its perceivers are compared.</summary>
public readonly record struct Grid
{
    private const int PaperCount = 300;
    private const double LongestDefaultStepSeconds = 0.5;

    /// <summary>A grid of <paramref name="count"/> points that includes both ends.</summary>
    /// <exception cref="ArgumentException">The ends are not finite and increasing, or there are fewer than two points.</exception>
    public Grid(double startSeconds, double endSeconds, int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 2);
        if (!double.IsFinite(endSeconds - startSeconds) || endSeconds <= startSeconds)
        {
            throw new ArgumentException("A grid must end after it starts, at a finite time.", nameof(endSeconds));
        }

        (StartSeconds, EndSeconds, Count) = (startSeconds, endSeconds, count);
    }

    /// <summary>The time of the first point.</summary>
    public double StartSeconds { get; }

    /// <summary>The time of the last point.</summary>
    public double EndSeconds { get; }

    /// <summary>The number of points.</summary>
    public int Count { get; }

    /// <summary>The time between neighbouring points.</summary>
    public double StepSeconds => (EndSeconds - StartSeconds) / (Count - 1);

    /// <summary>The default number of points: 300, or more where that keeps the step within half a second.</summary>
    public static int DefaultCount(double durationSeconds) =>
        (int)Math.Clamp(Math.Ceiling(durationSeconds / LongestDefaultStepSeconds) + 1, PaperCount, int.MaxValue);

    /// <summary>The time of point <paramref name="index"/>, counting from 0.</summary>
    public double TimeAt(int index) => index == Count - 1 ? EndSeconds : StartSeconds + (index * StepSeconds);
}
