require "json"
require "net/http"
require "openssl"

# A minimal Plotwire client: it submits a job and verifies a callback. It needs no gem.
class Plotwire
  Error = Class.new(StandardError)

  # The maximum age of a callback, in seconds. Each retry has a new timestamp and signature.
  TOLERANCE = 300

  def initialize(url:, key:, webhook_secret:)
    @charts = URI("#{url.chomp("/")}/v1/charts")
    @key = key
    @secret = webhook_secret.delete_prefix("whsec_").unpack1("m")
    # Anyone could sign with an empty secret.
    raise Error, "The webhook secret must be whsec_ and at least 24 bytes of base64." if @secret.bytesize < 24
  end

  # Returns once the job is durable. Sending the same job again is harmless.
  def submit(job)
    headers = { "Authorization" => "Bearer #{@key}", "Content-Type" => "application/json" }
    options = { use_ssl: @charts.scheme == "https", open_timeout: 5, read_timeout: 15 }
    response = Net::HTTP.start(@charts.hostname, @charts.port, options) do |http|
      http.post(@charts.path, job.to_json, headers)
    end
    answer = JSON.parse(response.body)
    response.is_a?(Net::HTTPSuccess) ? answer : raise(Error, answer["detail"])
  rescue SystemCallError, SocketError, IOError, Timeout::Error, JSON::ParserError => e
    raise Error, "Plotwire did not answer (#{e.class})."
  end

  # As Standard Webhooks specifies. While a secret is being rotated, there are several signatures.
  def signed?(body, id:, timestamp:, signatures:)
    return false if (Time.now.to_i - timestamp.to_i).abs > TOLERANCE

    hash = OpenSSL::HMAC.digest("SHA256", @secret, "#{id}.#{timestamp}.".b + body.b)
    signatures.to_s.split.any? { |signature| OpenSSL.secure_compare(signature, "v1,#{[hash].pack("m0")}") }
  end
end
