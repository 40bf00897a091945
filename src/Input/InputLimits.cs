namespace Empalign.Input;

/// <summary>Bounds far above real use, so that a wrong or damaged file is refused before it fills the memory.</summary>
internal static class InputLimits
{
    /// <summary>For the targets, and again for the perceivers.</summary>
    public const int Samples = 50_000_000;

    public const int Curves = 5_000_000;

    public const int CellBytes = 64 << 10;

    public const int RowBytes = 16 << 20;

    public const int NameLength = 1000;

    public const int WorkbookBytes = 512 << 20;

    /// <summary>Rows times columns, empty cells included: two far-apart cells make a tiny file that takes minutes to walk.</summary>
    public const int SheetCells = 200_000_000;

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
