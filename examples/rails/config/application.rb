require "logger"
require "securerandom"
require "rails"
require "active_record/railtie"
require "action_controller/railtie"
require "action_view/railtie"
require_relative "../lib/plotwire"

module Charts
  class Application < Rails::Application
    config.load_defaults 6.1
    config.root = File.expand_path("..", __dir__)
    config.eager_load = false
    config.logger = Logger.new($stdout)
    config.log_level = :info
    config.secret_key_base = ENV.fetch("SECRET_KEY_BASE") { SecureRandom.hex(64) }

    # Keep chart URLs out of the log, because anyone who has the URL can see the chart.
    config.filter_parameters << :chart_url

    config.x.plotwire = Plotwire.new(
      url: ENV.fetch("PLOTWIRE_URL"),
      key: ENV.fetch("PLOTWIRE_KEY"),
      webhook_secret: ENV.fetch("PLOTWIRE_WEBHOOK_SECRET")
    )
  end
end
