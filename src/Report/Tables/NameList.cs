namespace Empalign.Report.Tables;

/// <summary>Names in a warning, few enough to read.</summary>
internal static class NameList
{
    private const int MostNames = 10;

    public static string Of(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostNames)) + (names.Count > MostNames ? $" and {names.Count - MostNames} more" : "");
}
