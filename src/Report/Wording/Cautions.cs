namespace Empalign.Report.Wording;

/// <summary>What must be said beside a figure wherever it is shown.</summary>
internal static class Cautions
{
    public const string PhaseDistance =
        "Phase distance is not a measure of lateness: it tells how unevenly time was stretched, and tends to be larger for a rater who holds still.";
}
