namespace Empalign.Input;

/// <summary>Bounds far above real use, so that a wrong or damaged file is refused before it fills the memory.</summary>
internal static class InputLimits
{
    /// <summary>For the targets, and again for the perceivers.</summary>
    public const int Samples = 50_000_000;

    public const int Curves = 5_000_000;

    public const int CellBytes = 64 << 10;

    /// <summary>Or a record of JSON. A cell that holds a list may fill it: an hour of records at 60 Hz takes up to half.</summary>
    public const int RowBytes = 64 << 20;

    /// <summary>In the list of one cell, with each field of each sample counted.</summary>
    public const int ListValues = 5_000_000;

    public const int JsonDepth = 64;

    /// <summary>Among all the records of a file.</summary>
    public const int JsonKeys = 2000;

    public const int UnpackedBytes = 512 << 20;

    public const int NameLength = 1000;

    public const int WorkbookBytes = 512 << 20;

    /// <summary>Rows times columns, empty cells included: two far-apart cells make a tiny file that takes minutes to walk.</summary>
    public const int SheetCells = 200_000_000;

    /// <summary>As text. Where several sheets are read, each in turn is held in memory.</summary>
    public const int StoredSheetBytes = 32 << 20;

    /// <summary>A pipe cannot be read twice, so it is held in memory.</summary>
    public const int PipeBytes = 512 << 20;

    /// <summary>Covariates and stimuli files are held in memory.</summary>
    public const int TraitCells = 20_000_000;

    /// <summary>Squares and sums of numbers up to this size stay finite.</summary>
    public const double Magnitude = 1e100;

    public const string BeyondMagnitude = "beyond the limit of 1e100 on the size of a number.";

    public static string NameTooLong => $"the name is longer than the limit of {NameLength} characters.";

    public static string CellTooLarge => $"the cell is larger than the limit of {CellBytes >> 10} KB.";
}
