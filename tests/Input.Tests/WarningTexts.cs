namespace Empalign.Input.Tests;

/// <summary>A reading's warnings, as a user reads them.</summary>
internal static class WarningTexts
{
    extension(StudyReading reading)
    {
        public IReadOnlyList<string> Warnings => Texts(reading.Findings);
    }

    extension(CovariateReading reading)
    {
        public IReadOnlyList<string> Warnings => Texts(reading.Source.Findings);
    }

    extension(GroupReading reading)
    {
        public IReadOnlyList<string> Warnings => Texts(reading.Source.Findings);
    }

    private static List<string> Texts(IEnumerable<Finding> findings) => [.. findings.Select(finding => finding.ToString())];
}
