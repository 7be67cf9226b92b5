namespace Plotwire.Data;

/// <summary>Chooses the column whose values name the bars or the boxes.</summary>
internal static class CategoryColumnChoice
{
    /// <summary>With more names than this, only the largest bars are drawn, as a ranking.</summary>
    public const int MaxNames = 30;

    private const int SampleSize = 4096;
    private const int MaxStackedMembers = 6;

    /// <summary>In a long table, the column that names the rows is among this many first columns.</summary>
    private const int EarlyColumns = 3;

    /// <summary>The job's x, or else the first category that gives a readable number of groups.</summary>
    public static Column? Any(CandidateColumns fields)
    {
        if (fields.Hints.X is { } x)
        {
            return x is NumberColumn && fields.Hints.Kind is null or ChartKind.Line ? null : x;
        }

        var sample = fields.Sampled(SampleSize);
        var rows = sample.Rows.Length;
        var leastNames = fields is { Measures.Count: > 0, Categories: [TextColumn] } ? 1 : 2;
        return fields.Categories.Where(column => fields.RoleOf(column) == ColumnRole.Category)
            .Concat(fields.Profile.Having(ColumnRole.DatePart, ColumnRole.Period).OfType<TextColumn>())
            .Where(column => column != fields.Hints.Group)
            .Select(column => (Column: column, Levels: sample.DistinctValuesOf(column)))
            .Where(category => category.Levels.Count >= leastNames && category.Levels.Filled * 2 > rows)
            .OrderBy(category => category.Column is not TextColumn)
            .ThenBy(category => rows > MaxNames && category.Levels.Count * 2 > rows)
            .Select(category => category.Column)
            .FirstOrDefault();
    }

    /// <summary>A column with a unique name for each row. Prefers names to codes.</summary>
    public static Column? Unique(CandidateColumns fields)
    {
        bool IsUnique(Column column) => fields.DistinctValuesOf(column) is var names
            && names.Count >= names.Filled * 0.9 && names.Filled * 2 > fields.Rows.Length;
        bool IsCode(Column column) => fields.RoleOf(column) != ColumnRole.Category
            || fields.DistinctValuesOf(column).Names.All(TableDimensions.LooksLikeACode);

        return fields.Hints.X is not null
            ? Any(fields) is { } x && IsUnique(x) ? x : null
            : fields.Categories.Where(column => MayNameRows(fields, column) && IsUnique(column)).MinBy(IsCode);
    }

    /// <summary>The column to count rows by. Null for many distinct numbers, which suit other charts.</summary>
    public static Column? ToCount(CandidateColumns fields)
    {
        var names = Any(fields) ?? fields.Hints.X ?? fields.Profile.Table.Columns
            .Where(column => !fields.Hints.Y2.Contains(column) && !fields.Rows.All(column.IsMissing))
            .Select(column => (Column: column, fields.Sampled(SampleSize).DistinctValuesOf(column).Count))
            .OrderBy(other => (other.Column is not TextColumn, other.Count < 2, other.Count))
            .FirstOrDefault().Column;
        return names is NumberColumn && fields.Hints.X is null && fields.DistinctValuesOf(names).Count > MaxNames
            ? null
            : names;
    }

    /// <summary>A small category whose members occur with most names, like answers with questions.</summary>
    public static Column? CrossedWith(CandidateColumns fields, Column names)
    {
        var bars = fields.DistinctValuesOf(names);
        bool Crosses(DistinctValues parts) => parts.Count > 1
            && parts.CountWithBlank <= Math.Min(MaxStackedMembers, fields.MaxSeries)
            && bars.Cross(parts).Count >= bars.Count * parts.Count * 0.8;

        return bars.Count > MaxNames ? null : fields.Categories.OfType<TextColumn>()
            .Where(column => column != names)
            .Take(EarlyColumns)
            .FirstOrDefault(column => Crosses(fields.DistinctValuesOf(column)));
    }

    private static bool MayNameRows(CandidateColumns fields, Column column)
    {
        var (isShort, place) = (fields.Rows.Length <= MaxNames, fields.IndexOf(column));
        if (fields.RoleOf(column) == ColumnRole.Category)
        {
            return isShort || place < EarlyColumns || fields is { Measures.Count: 1, Time: null };
        }

        // An identifier or free text labels the bars only if there is no category, or if it is the first column.
        var isId = NumberRoles.HasIdentifierName(ColumnNameWords.Of(column.Name));
        return column is not TextColumn ? isShort && isId && fields is { Categories.Count: 1, Measures.Count: 1 }
            : Any(fields) is null ? isShort || (place == 0 && fields.Measures.Any(Additivity.IsAmount))
            : isShort && place == 0 && !isId;
    }
}
