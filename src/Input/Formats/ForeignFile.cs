namespace Empalign.Input.Formats;

/// <summary>The files of SPSS, R and MATLAB, which R reads better than we could.</summary>
internal static class ForeignFile
{
    private static readonly Kind[] Kinds =
    [
        new("an SPSS file", [".sav", ".zsav"], ["$FL2", "$FL3"], "haven::read_sav(FILE)"),
        new("a saved R object", [".rds"], ["X\n\0\0\0"], "readRDS(FILE)"),
        new("a saved R workspace", [".rdata", ".rda"], ["RDX2\n", "RDX3\n"], "get(load(FILE)[1])"),
        new("a MATLAB file", [".mat"], ["MATLAB 5.0 MAT-file", "MATLAB 7.3 MAT-file"], "R.matlab::readMat(FILE)[[1]]"),
    ];

    /// <summary>Null unless its first bytes say that it is one.</summary>
    public static UnreadableException? ByContent(FileBytes file)
    {
        var start = System.Text.Encoding.Latin1.GetString(file.Start, 0, Math.Min(32, file.Start.Length));
        return Refusal(file.Path, Array.Find(Kinds, kind => kind.Signatures.Any(signature => start.StartsWith(signature, StringComparison.Ordinal))));
    }

    /// <summary>Null unless its extension says that it is one.</summary>
    public static UnreadableException? ByName(string path) =>
        Refusal(path, Array.Find(Kinds, kind => kind.Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)));

    private static UnreadableException? Refusal(string path, Kind? kind)
    {
        if (kind is null)
        {
            return null;
        }

        var table = kind.Reading.Replace("FILE", StringInR(path), StringComparison.Ordinal);
        return new(path, $"it is {kind.Name}. To make CSV of it, run this in R: write.csv({table}, {StringInR(path + ".csv")}, row.names = FALSE)");
    }

    private static string StringInR(string path) =>
        $"\"{path.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    private sealed record Kind(string Name, string[] Extensions, string[] Signatures, string Reading);
}
