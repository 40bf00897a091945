using System.Runtime.CompilerServices;
using Empalign.Input.Formats;

namespace Empalign.Input.Curves;

/// <summary>One column's cell from row to row. Rows of one curve mostly follow each other, so it is decoded only when its bytes change.</summary>
internal sealed class WatchedCell(int column)
{
    private byte[] _bytes = new byte[32];
    private int _length = -1;

    public int Column => column;

    public string Text { get; private set; } = "";

    /// <summary>The last row in which it was reported as no usable name.</summary>
    public long FaultyRow { get; set; }

    /// <summary>Whether the cell differs from that of the row before.</summary>
    [MethodImpl(HotPath.Optimised)]
    public bool Update(RowReader row)
    {
        var current = row.Bytes(column);
        if (current.Length == _length && current.SequenceEqual(_bytes.AsSpan(0, _length)))
        {
            return false;
        }

        _length = current.Length;
        _bytes = _length > _bytes.Length ? new byte[_length] : _bytes;
        current.CopyTo(_bytes);
        Text = row.Text(column);
        return true;
    }
}
