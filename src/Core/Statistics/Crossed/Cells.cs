namespace Empalign.Core.Statistics.Crossed;

/// <summary>Numbers the cells so that each block's lie close together.</summary>
internal static class Cells
{
    /// <summary>Each row's cell. Cells that a chain of blocks joins, such as all those of one diagnosis, get consecutive numbers.</summary>
    public static int[] Number(IReadOnlyList<Grouping> sharedTerms, ArraySegment<int>[] rowsOfBlocks)
    {
        var cells = sharedTerms.Aggregate((a, b) => a.Cross(b));
        int[] parent = [.. Enumerable.Range(0, cells.Count)];
        int Root(int cell)
        {
            while (parent[cell] != cell)
            {
                parent[cell] = parent[parent[cell]];
                cell = parent[cell];
            }

            return cell;
        }

        foreach (var rows in rowsOfBlocks)
        {
            var root = Root(cells.GroupOf[rows[0]]);
            foreach (var row in rows)
            {
                parent[Root(cells.GroupOf[row])] = root;
            }
        }

        var numberOf = new int[cells.Count];
        foreach (var (number, cell) in Enumerable.Range(0, cells.Count).OrderBy(Root).Index())
        {
            numberOf[cell] = number;
        }

        return Array.ConvertAll(cells.GroupOf, cell => numberOf[cell]);
    }
}
