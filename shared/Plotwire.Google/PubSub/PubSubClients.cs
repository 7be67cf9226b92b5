using Google.Api.Gax.Grpc;
using Google.Cloud.PubSub.V1;
using Grpc.Core;
using Plotwire.Google.Access;

namespace Plotwire.Google.PubSub;

/// <summary>Builds Google's Pub/Sub clients, and converts their errors to our exceptions.</summary>
internal static class PubSubClients
{
    // By default, a gRPC channel that has failed for a while waits up to two minutes before it reconnects.
    private static readonly GrpcAdapter Adapter = GrpcNetClientAdapter.Default.WithAdditionalOptions(channel =>
    {
        channel.InitialReconnectBackoff = TimeSpan.FromMilliseconds(250);
        channel.MaxReconnectBackoff = TimeSpan.FromSeconds(1);
    });

    private static readonly CallSettings OneTry =
        CallSettings.FromRetry(RetrySettings.FromConstantBackoff(maxAttempts: 1, TimeSpan.Zero, _ => false));

    public static async Task<PublisherServiceApiClient> PublisherAsync(
        GoogleSettings settings, GoogleCredentials credentials)
    {
        if (settings.Emulator(GoogleSettings.PubSubEmulatorName) is { } emulator)
        {
            return OnEmulator(new PublisherServiceApiClientBuilder(), emulator);
        }

        var credential = await credentials.GetAsync(CancellationToken.None);
        var builder = new PublisherServiceApiClientBuilder { GoogleCredential = credential, GrpcAdapter = Adapter };
        return await builder.BuildAsync();
    }

    /// <summary>Google's own detection of emulators reads the process's environment, and not our settings.</summary>
    public static TClient OnEmulator<TClient>(ClientBuilderBase<TClient> builder, Uri emulator)
    {
        builder.Endpoint = $"{emulator.Host}:{emulator.Port}";
        builder.ChannelCredentials = ChannelCredentials.Insecure;
        builder.GrpcAdapter = Adapter;
        return builder.Build();
    }

    /// <summary>Turns off the client's own retries, which go on for a minute.</summary>
    public static CallSettings Once(CancellationToken cancellation) => OneTry.WithCancellationToken(cancellation);

    public static GoogleServiceException ExceptionOf(RpcException error)
    {
        var kind = error.StatusCode switch
        {
            StatusCode.Aborted or StatusCode.ResourceExhausted => GoogleFailureKind.NotDone,
            StatusCode.Unavailable or StatusCode.Internal or StatusCode.Unknown => GoogleFailureKind.MaybeDone,
            StatusCode.DeadlineExceeded or StatusCode.Cancelled => GoogleFailureKind.MaybeDone,
            _ => GoogleFailureKind.Permanent,
        };
        return new GoogleServiceException(kind, $"{error.StatusCode}. {error.Status.Detail}", error);
    }
}
