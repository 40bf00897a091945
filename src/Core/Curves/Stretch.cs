namespace Empalign.Core.Curves;

/// <summary>A part of a stimulus's time.</summary>
internal readonly record struct Stretch(double StartSeconds, double EndSeconds)
{
    public double Seconds => EndSeconds - StartSeconds;

    public double SecondsShared(Stretch other) => Math.Max(0, Math.Min(EndSeconds, other.EndSeconds) - Math.Max(StartSeconds, other.StartSeconds));
}
