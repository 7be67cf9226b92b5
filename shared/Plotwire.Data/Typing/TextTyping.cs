namespace Plotwire.Data;

/// <summary>Converts cells to their original text.</summary>
internal static class TextTyping
{
    public static TypedColumn Read(RawColumn column, bool markersAreMissing)
    {
        var values = new string?[column.Length];
        var pool = new StringPool();
        var keepsNa = markersAreMissing && HoldsAbbreviations(column);
        for (var row = 0; row < values.Length; row++)
        {
            var text = column.TextAt(row);
            var isMissing = text.IsEmpty
                || (markersAreMissing && MissingMarkers.IsMissingText(text) && !(keepsNa && text is "NA"));
            values[row] = isMissing ? null : pool.Get(text);
        }

        return new TypedColumn(new TextColumn(column.Name, values), null, [column]);
    }

    /// <summary>Among <c>DE</c> and <c>FR</c>, or <c>EMEA</c> and <c>APAC</c>, <c>NA</c> is a place.</summary>
    private static bool HoldsAbbreviations(RawColumn column)
    {
        const int RowsToTry = 200;
        var found = false;
        for (var row = 0; row < Math.Min(column.Length, RowsToTry); row++)
        {
            var text = column.TextAt(row);
            if (text.IsEmpty || MissingMarkers.IsMissingText(text))
            {
                continue;
            }

            if (text.Length is < 2 or > 5 || text.ContainsAnyExceptInRange('A', 'Z') || text is "TRUE" or "FALSE")
            {
                return false;
            }

            found = true;
        }

        return found;
    }
}
