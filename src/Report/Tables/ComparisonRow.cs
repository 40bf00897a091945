using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;
using Empalign.Core.Statistics;

namespace Empalign.Report.Tables;

/// <summary>
/// A method minus penalized at one ν: a row of comparisons.csv, where <c>Scope</c> is the stimulus,
/// or of mixed_comparisons.csv, where it is the group.
/// </summary>
internal sealed record ComparisonRow(string Scope, double? NuSeconds, Measure Measure, AlignmentMethod Method, PairedTest Test, double? PHolm)
{
    public const AlignmentMethod Reference = AlignmentMethod.Penalized;

    private static readonly PairedTest NoReference = new(0, null, null, null, null, "penalized is not among the methods");

    public static IEnumerable<ComparisonRow> Of(ScoreColumns scores)
    {
        foreach (var (nu, members) in scores.Families())
        {
            var reference = members.FindIndex(s => scores.Settings[s].Method == Reference);
            var others = members.FindAll(s => scores.Settings[s].Method != Reference);
            var tests = others.ConvertAll(s => reference < 0 ? NoReference : PairedTest.Of(scores.Columns[s], scores.Columns[members[reference]]));
            var adjusted = PairedTest.HolmAdjusted(tests);
            for (var i = 0; i < others.Count; i++)
            {
                yield return new ComparisonRow(scores.Scope, nu, scores.Measure, scores.Settings[others[i]].Method, tests[i], adjusted[i]);
            }
        }
    }

    public static void Write(OutputFiles files, string name, string scopeColumn, IEnumerable<ComparisonRow> rows) =>
        CsvTable.Write(files, name, scopeColumn + ",nu,measure,method,reference,n,difference,ci_low,ci_high,p,p_holm,note", rows, static (table, row) =>
            table.Text(row.Scope).Number(row.NuSeconds).Text(row.Measure.Name()).Text(row.Method.Name()).Text(Reference.Name())
                .Number(row.Test.Count).Number(row.Test.Difference).Number(row.Test.CiLow).Number(row.Test.CiHigh)
                .Number(row.Test.P).Number(row.PHolm).Text(row.Test.Note));
}
