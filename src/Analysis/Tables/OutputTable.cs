using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>What decides which tables a run has, and which columns.</summary>
internal sealed record TableShape
{
    public IReadOnlyList<AlignmentSetting> Settings { get; init; } = [];

    /// <summary>In name order.</summary>
    public IReadOnlyList<string> Sessions { get; init; } = [];

    public bool HasSessions => Sessions.Count > 0;

    public bool HasSurrogates { get; init; }

    public bool HasTiming { get; init; }

    public bool HasCovariates { get; init; }

    public bool HasGroups { get; init; }

    public bool HasModel { get; init; }

    public bool HasLagModel => HasModel && HasTiming;

    public bool WantsCurves { get; init; }

    /// <summary>Whether it is a simulation of human raters.</summary>
    public bool HasHumanRaters { get; init; }
}

/// <summary>A column of either text or numbers, and how to get its cell from a row.</summary>
internal sealed record TableColumn(string Title, Func<object, string?>? Text = null, Func<object, double?>? Number = null);

/// <summary>A table's file name, its columns, and when it is written. Scripts rely on the columns' titles and order, so a new one goes at the end.</summary>
internal abstract class OutputTable(string fileName, Predicate<TableShape>? when)
{
    public string FileName => fileName;

    protected List<Func<TableShape, IEnumerable<TableColumn>>> Parts { get; } = [];

    public bool IsWrittenFor(TableShape run) => Holds(when, run);

    public TableColumn[] ColumnsFor(TableShape run) => [.. Parts.SelectMany(part => part(run))];

    protected static bool Holds(Predicate<TableShape>? condition, TableShape run) => condition is null || condition(run);
}

/// <summary>Declares a table, beside its rows. Whatever has no <c>when</c> is always written.</summary>
internal sealed class OutputTable<TRow>(string fileName, Predicate<TableShape>? when = null) : OutputTable(fileName, when)
{
    public OutputTable<TRow> Text(string title, Func<TRow, string?> cell, Predicate<TableShape>? when = null) =>
        With(run => Holds(when, run) ? [new TableColumn(title, Text: row => cell((TRow)row))] : []);

    public OutputTable<TRow> Number(string title, Func<TRow, double?> cell, Predicate<TableShape>? when = null) =>
        Numbers(run => Holds(when, run) ? [(title, cell)] : []);

    public OutputTable<TRow> MethodAndNu(Func<TRow, AlignmentMethod?> method, Func<TRow, double?> nuSeconds) =>
        Text("method", row => method(row)?.Name()).Number("nu", nuSeconds);

    /// <summary>Adds columns whose titles depend on the run.</summary>
    public OutputTable<TRow> Numbers(Func<TableShape, IEnumerable<(string Title, Func<TRow, double?> Cell)>> columns) =>
        With(run => columns(run).Select(column => new TableColumn(column.Title, Number: row => column.Cell((TRow)row))));

    private OutputTable<TRow> With(Func<TableShape, IEnumerable<TableColumn>> part)
    {
        Parts.Add(part);
        return this;
    }
}
