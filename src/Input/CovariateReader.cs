using Empalign.Core.Studies;

namespace Empalign.Input;

/// <summary>The usable columns of a covariates file.</summary>
internal sealed record CovariateReading(IReadOnlyList<Covariate> Covariates, InputFile File, IReadOnlyList<string> Warnings);

/// <summary>Reads --covariates.</summary>
internal static class CovariateReader
{
    public static CovariateReading Read(string path, Study study, InputOptions options)
    {
        var rows = StudyReader.Rows(path);
        var covariates = rows[0].Index().Skip(1).Select(column => new Covariate(column.Item,
            rows.Skip(1).Where(row => double.IsFinite(StudyReader.Number(row[column.Index]))).ToDictionary(row => row[0], row => StudyReader.Number(row[column.Index]))));
        return new([.. covariates], StudyReader.Hash("covariates", path), []);
    }
}
