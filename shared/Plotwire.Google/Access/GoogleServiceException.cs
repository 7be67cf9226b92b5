using System.Net;

namespace Plotwire.Google.Access;

/// <summary>One request failed. <see cref="GoogleRetryPolicy"/> decides whether to retry it.</summary>
internal sealed class GoogleServiceException(GoogleFailureKind kind, string message, Exception? cause = null)
    : Exception(message, cause)
{
    public GoogleFailureKind Kind => kind;

    public static GoogleFailureKind KindOf(HttpStatusCode status) => status switch
    {
        HttpStatusCode.TooManyRequests => GoogleFailureKind.NotDone,
        HttpStatusCode.RequestTimeout or >= HttpStatusCode.InternalServerError => GoogleFailureKind.MaybeDone,
        _ => GoogleFailureKind.Permanent,
    };
}

internal enum GoogleFailureKind
{
    /// <summary>The request had no effect, and a retry may succeed.</summary>
    NotDone,

    /// <summary>The request may have taken effect, with only the response lost.</summary>
    MaybeDone,

    /// <summary>A retry will not help. For example, a permission, bucket or index is missing.</summary>
    Permanent,
}
