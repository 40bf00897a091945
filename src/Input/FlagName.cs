namespace Empalign.Input;

/// <summary>The names of the input flags, without dashes, as remedies give them and runs store them.</summary>
internal static class FlagName
{
    /// <summary>No reading flag, but a remedy may change it.</summary>
    public const string Targets = "targets";
    public const string Columns = "columns";
    public const string Names = "names";
    public const string TargetNames = "target-names";
    public const string Rate = "rate";
    public const string Hold = "hold";
    public const string HoldLimit = "hold-limit";
    public const string Keep = "keep";
    public const string TimeUnit = "time-unit";
    public const string TimeFrom = "time-from";
    public const string Skip = "skip";
    public const string Span = "span";
    public const string Missing = "missing";
    public const string Sheet = "sheet";
    public const string Recording = "recording";
    public const string Match = "match";
    public const string Encoding = "encoding";
    public const string DecimalMark = "decimal";
}
