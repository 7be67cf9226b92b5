# Plotwire calls this when a job ends. The signature check replaces a session and a CSRF token.
class CallbacksController < ActionController::API
  before_action :verify_signature

  def create
    # Read only the body, because params also holds the query string, which is not signed.
    outcome = JSON.parse(request.raw_post)
    job = ChartJob.find_by(job_id: outcome["job_id"])

    # 410 tells Plotwire to stop trying.
    return head :gone unless job

    job.finish(outcome)
    head :no_content
  end

  private

  def verify_signature
    head :unauthorized unless Rails.configuration.x.plotwire.signed?(
      request.raw_post.to_s,
      id: request.headers["webhook-id"],
      timestamp: request.headers["webhook-timestamp"],
      signatures: request.headers["webhook-signature"]
    )
  end
end
