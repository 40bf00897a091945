using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Empalign.Analysis.Studies;
using Empalign.Input.Flags;

namespace Empalign.Input.Formats;

/// <summary>What the sidecars of a BIDS continuous recording say of it. The recording itself has no header and no times.</summary>
internal sealed record Recording(double RateHz, double StartSeconds, string[] Columns, IReadOnlyList<FileBytes> Sidecars)
{
    private const int MostSidecarBytes = 4 << 20;

    /// <summary>Null if the file is no recording, or has no sidecar.</summary>
    public static Recording? Of(string path)
    {
        if (!Bids.IsRecording(path) || Bids.Sidecars(path).Select(sidecar => new FileBytes(sidecar)).ToList() is not [.., var nearest] sidecars)
        {
            return null;
        }

        var fields = new Dictionary<string, JsonElement>();
        foreach (var (name, value) in sidecars.SelectMany(FieldsOf))
        {
            fields[name] = value;
        }

        var rate = NumberOf(fields.GetValueOrDefault("SamplingFrequency"));
        var start = fields.TryGetValue("StartTime", out var given) ? NumberOf(given) : 0;
        var columns = fields.GetValueOrDefault("Columns") is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray().ToList() : [];
        Require(ReadingRules.IsUsable(rate), "SamplingFrequency, as a positive number");
        Require(Math.Abs(start) < InputLimits.Magnitude, "StartTime, as a number of seconds");
        Require(columns.Count > 0 && columns.TrueForAll(column => column.ValueKind == JsonValueKind.String), "Columns, as a list of names");

        // GetString would throw at half a surrogate pair.
        return new(rate, start, [.. columns.Select(column => Regex.Unescape(column.GetRawText()[1..^1]))], sidecars);

        void Require(bool holds, string field)
        {
            if (!holds)
            {
                throw new UnreadableException(nearest.Path, $"this sidecar, or one that it inherits from, must give {field}.");
            }
        }
    }

    public RowReader WithHeader(RowReader rows) => new HeadedRows(rows, Columns);

    private static double NumberOf(JsonElement value) => value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) ? number : double.NaN;

    private static List<(string Name, JsonElement Value)> FieldsOf(FileBytes sidecar)
    {
        if (sidecar.Length > MostSidecarBytes)
        {
            throw new UnreadableException(sidecar.Path, $"the sidecar is larger than the limit of {MostSidecarBytes >> 20} MB.");
        }

        try
        {
            using var text = new StreamReader(sidecar.Open());
            var root = JsonElement.Parse(text.ReadToEnd(), new JsonDocumentOptions { AllowTrailingCommas = true });
            return [.. root.EnumerateObject().Select(field => (field.Name, field.Value))];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new UnreadableException(sidecar.Path, $"the sidecar is no JSON object. {Phrase.Printable(error.Message)}");
        }
    }

    /// <summary>The columns' names as row 0, and then the file's rows.</summary>
    private sealed class HeadedRows(RowReader rows, string[] columns) : RowReader
    {
        private int _slot = -2;

        public override long Number => IsHeader ? 0 : rows.Number;

        public override int Count => IsHeader ? columns.Length : rows.Count;

        public override int? Slot => _slot;

        private bool IsHeader => _slot < 0;

        public override bool Read()
        {
            if (++_slot < 0)
            {
                return true;
            }

            // Some labs keep a header, against the standard.
            return rows.Read() && (_slot > 0 || !rows.Texts().SequenceEqual(columns) || rows.Read());
        }

        public override ReadOnlySpan<byte> Bytes(int column) =>
            IsHeader ? Encoding.UTF8.GetBytes(columns.ElementAtOrDefault(column) ?? "") : rows.Bytes(column);

        public override bool IsStoredNumber(int column) => !Bytes(column).Contains((byte)',');

        public override void Dispose() => rows.Dispose();
    }
}
