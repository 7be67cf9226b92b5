namespace Plotwire.Data;

/// <summary>Distinguishes records (their lists are details of a row) from wrappers (their lists are tables).</summary>
internal static class JsonWrapperDetector
{
    /// <summary>Whether a value holds several items and all have one shape.</summary>
    public static bool AreAlike(JsonElement owner) =>
        ItemsOf(owner) is [var first, _, ..] items
        && items.TrueForAll(item => owner.ValueKind == JsonValueKind.Array
            ? AreAlike(first, item)
            : HaveSameKeys(first, item));

    /// <summary>Whether no item has a number member, as when a symbol only labels its price bars.</summary>
    public static bool AreOnlyLabelled(JsonElement owner) =>
        !ItemsOf(owner).SelectMany(ItemsOf).Any(value => value.ValueKind == JsonValueKind.Number);

    /// <summary>The first values in an array or an object, without nulls.</summary>
    public static List<JsonElement> ItemsOf(JsonElement owner)
    {
        var items = owner.ValueKind switch
        {
            JsonValueKind.Array => owner.EnumerateArray(),
            JsonValueKind.Object => owner.EnumerateObject().Select(member => member.Value),
            _ => [],
        };
        return [.. items.Take(JsonTableSearch.MaxWrapperItems).Where(item => item.ValueKind != JsonValueKind.Null)];
    }

    /// <summary>An object's members usually differ in purpose, so as records they need identical keys.</summary>
    private static bool HaveSameKeys(JsonElement first, JsonElement other) =>
        (first.ValueKind, other.ValueKind) is (JsonValueKind.Object, JsonValueKind.Object)
        && JsonShapes.Keys(first).ToHashSet().SetEquals(JsonShapes.Keys(other));

    private static bool AreAlike(JsonElement first, JsonElement other)
    {
        if (first.ValueKind != other.ValueKind || !JsonCells.IsNested(first))
        {
            return false;
        }

        if (first.ValueKind == JsonValueKind.Array)
        {
            return first.GetArrayLength() == other.GetArrayLength();
        }

        var (keys, otherKeys) = (JsonShapes.Keys(first).ToList(), JsonShapes.Keys(other).ToList());
        return keys.Intersect(otherKeys).Count() * 2 > Math.Min(keys.Count, otherKeys.Count);
    }
}
