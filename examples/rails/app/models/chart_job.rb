# One chart that somebody asked for: pending, and then completed or failed.
class ChartJob < ActiveRecord::Base
  # Plotwire treats a job_id that it has seen before as a duplicate, and row ids start again in each new database.
  attribute :job_id, default: -> { SecureRandom.uuid }

  validates :symbol, presence: true

  def pending? = status == "pending"

  def completed? = status == "completed"

  # The record is saved first, because the callback can arrive before Plotwire's response does.
  def submit(callback_url)
    Rails.configuration.x.plotwire.submit(
      job_id: job_id,
      callback_url: callback_url,
      chart_type: "financial_candlestick",
      data_source_params: { symbol: symbol, start_date: start_date, end_date: end_date }.compact
    )
  rescue Plotwire::Error => e
    finish("status" => "failed", "error_message" => e.message)
  end

  # A callback can arrive twice, so the first chart is kept. A chart does replace a failure, because Plotwire may have
  # accepted the job although its response was lost.
  def finish(outcome)
    fields = outcome.slice("status", "chart_url", "alt_text", "error_message")
    ChartJob.where(id: id).where.not(status: "completed").update_all(fields.merge("updated_at" => Time.current))
  end
end
