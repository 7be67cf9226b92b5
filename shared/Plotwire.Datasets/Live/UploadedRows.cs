using Plotwire.Data;
using Plotwire.Datasets.Snapshots;

namespace Plotwire.Datasets.Live;

/// <summary>Turns the rows of an upload into changes to a model.</summary>
internal static class UploadedRows
{
    private const string CannotMerge = "cannot_merge";
    private const double MaxExactInteger = 1L << 53;

    /// <summary>
    /// A row is ordered among the changes by its <c>updated_at</c>. A row without one counts as older than every
    /// change, because the time of its export is unknown.
    /// </summary>
    /// <exception cref="TableException">A row has no key.</exception>
    public static List<RowChange> Of(Table table, UploadVersion upload, SyncedModel model)
    {
        var columns = FieldsOf(table, model);
        var keys = model.Settings.Key.Select(field => columns.GetValueOrDefault(field) ?? throw new TableException(
            CannotMerge,
            $"Model {model.Klass} is keyed by '{field}', and {Excerpt.Of(upload.File)} has no such column.",
            field)).ToList();
        var updatedAt = columns.GetValueOrDefault(ModelSyncMessage.UpdatedAt);
        var kept = columns.Where(column => model.Settings.Keeps(column.Key)).ToList();

        var changes = new List<RowChange>(table.RowCount);
        for (var row = 0; row < table.RowCount; row++)
        {
            var time = updatedAt is null ? null : TimeValues.InstantOf(FieldValue.Of(updatedAt, row));
            var fields = new (string, FieldValue)[kept.Count];
            for (var i = 0; i < fields.Length; i++)
            {
                fields[i] = (kept[i].Key, FieldValue.Of(kept[i].Value, row));
            }

            changes.Add(new RowChange(
                RowKeys.Join(keys.Select(column => KeyPart(column, row, upload))),
                new ChangeVersion(WholeSecond(time ?? 0), RowChangeKind.Load, upload.Time.UtcTicks, Sequence: row),
                fields));
        }

        return changes;
    }

    /// <summary>
    /// An export may have microseconds where messages have only milliseconds or seconds. Without truncation, a row
    /// would seem newer than the change that it shows, and than a destroy with the same <c>updated_at</c>.
    /// </summary>
    private static long WholeSecond(long ticks) => Math.Max(0, ticks - (ticks % TimeSpan.TicksPerSecond));

    /// <summary>Maps columns to fields. A column may differ in case, or use a field's renamed name.</summary>
    private static OrderedDictionary<string, Column> FieldsOf(Table table, SyncedModel model)
    {
        string[] known =
            [.. model.Settings.MentionedFields, .. model.Generation?.Fields ?? [], ModelSyncMessage.UpdatedAt];
        var fields = new OrderedDictionary<string, Column>();
        foreach (var column in table.Columns)
        {
            var field = model.Settings.Rename
                .FirstOrDefault(entry => entry.Value == column.Name && table.Find(entry.Key) is null).Key
                ?? (known.Contains(column.Name) ? null : Array.Find(known, name => table.Find(name) == column))
                ?? column.Name;
            fields[field] = SyncedModelSettings.IsName(field) ? column : throw new TableException(
                CannotMerge, $"The name of column '{Excerpt.Of(field)}' must have {SyncedModelSettings.NameRule}.");
        }

        return fields;
    }

    private static string KeyPart(Column column, int row, UploadVersion upload)
    {
        var value = FieldValue.Of(column, row);
        var isRounded = value.Kind == FieldValueKind.Number && Math.Abs(value.Number) >= MaxExactInteger;
        return (isRounded ? null : RowKeys.PartOf(value)) ?? throw new TableException(
            CannotMerge,
            $"Row {row + 1} of {Excerpt.Of(upload.File)} has no key: '{column.Name}' "
            + (isRounded ? "has too many digits, so name it in text_columns." : $"must be {RowKeys.Rule}."),
            column.Name);
    }
}
