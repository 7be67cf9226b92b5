using System.Text.Json;

namespace Plotwire.Data;

/// <summary>Tells records, whose lists are details of one row, from wrappers, whose lists are the tables.</summary>
internal static class JsonWrapperDetector
{
    /// <summary>Whether a value holds several items and all have one shape.</summary>
    public static bool AreAlike(JsonElement owner) =>
        ItemsOf(owner) is [var first, _, ..] items
        && items.TrueForAll(item => owner.ValueKind == JsonValueKind.Array
            ? AreAlike(first, item)
            : HaveSameKeys(first, item));

    /// <summary>Whether the items have no number of their own, as when a symbol only labels its bars.</summary>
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
        return [.. items.Take(JsonTableSearch.MostWrappers).Where(item => item.ValueKind != JsonValueKind.Null)];
    }

    /// <summary>The members of an object mostly differ in purpose, so it takes more to make records of them.</summary>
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
