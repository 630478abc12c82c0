package org.safecharge.daemon.status;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import org.safecharge.daemon.intake.Ingestion;
import org.safecharge.journal.Journal;
import org.safecharge.model.Bench;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.InterlockStatus;
import org.safecharge.safety.Trip;

/** What Prometheus scrapes. Values are read when asked for, so the hot paths pay nothing. */
public final class Metrics implements AutoCloseable {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  public Metrics(Bench bench, Interlock interlock, Journal journal, Ingestion ingestion) {
    FunctionCounter.builder("safecharge.samples.stored", journal, Journal::storedSamples)
        .description("Samples committed to the journal")
        .register(registry);
    FunctionCounter.builder("safecharge.samples.dropped", journal, Journal::droppedSamples)
        .description("Samples lost while the journal could not be written")
        .register(registry);
    FunctionCounter.builder("safecharge.samples.rejected", ingestion, Ingestion::rejected)
        .description("Messages that were no usable reading")
        .register(registry);
    for (InterlockStatus.State state : InterlockStatus.State.values()) {
      Gauge.builder("safecharge.state", () -> interlock.status().state() == state ? 1 : 0)
          .tag("state", state.toString())
          .description("1 for the state that the bench is in")
          .register(registry);
    }
    for (int i = 0; i < bench.chargers().size(); i++) {
      int charger = i;
      Gauge.builder("safecharge.level", () -> interlock.status().levels().get(charger))
          .tag("charger", bench.chargers().get(i).id())
          .description("The most that a charger may be giving, from 0 to 1")
          .register(registry);
    }
    Gauge.builder("safecharge.limit.uw.cm2", () -> interlock.status().limitEmr())
        .description("The EMR limit in force")
        .register(registry);
    Gauge.builder("safecharge.alarms", () -> interlock.status().alarms().size())
        .description("Devices that could not be switched off, and meters that send nothing usable")
        .register(registry);
    for (Trip.Cause cause : Trip.Cause.values()) {
      trips(cause).increment(0);
    }
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
  }

  public void countTrip(Trip trip) {
    trips(trip.cause()).increment();
  }

  public String scrape() {
    return registry.scrape();
  }

  @Override
  public void close() {
    registry.close();
  }

  private io.micrometer.core.instrument.Counter trips(Trip.Cause cause) {
    return registry.counter("safecharge.trips", "cause", StatusJson.causeName(cause));
  }
}
