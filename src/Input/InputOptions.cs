namespace Empalign.Input;

/// <summary>The input flags as the user typed them. One set serves every file of a run.</summary>
internal sealed record InputOptions
{
    /// <summary>--columns, such as <c>perceiver=PID,time=2</c>.</summary>
    public string? Columns { get; init; }

    /// <summary>--names, such as <c>{perceiver}_{stimulus}</c>.</summary>
    public string? Names { get; init; }

    /// <summary>--rate: samples a second, for files with no time column.</summary>
    public double? RateHz { get; init; }

    /// <summary>--hold: the step at which a change-only log is filled in.</summary>
    public double? HoldSeconds { get; init; }

    /// <summary>--time-unit: s or ms.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>--missing: further codes for a missing value.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>--sheet: the sheet to read in a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>--encoding: the code page of text files that are not Unicode.</summary>
    public string? Encoding { get; init; }

    /// <summary>--decimal: point or comma.</summary>
    public string? DecimalMark { get; init; }
}
