package org.safecharge.daemon.intake;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.measure.ReadingInbox;
import org.safecharge.model.Bench;
import org.safecharge.model.Meter;
import org.safecharge.model.Reading;
import org.safecharge.safety.Interlock;
import org.safecharge.telemetry.client.Telemetry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands each reading on: to the interlock first, then to the experiment, then to the journal. */
public final class Ingestion implements Telemetry.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Ingestion.class);

  private final Interlock interlock;
  private final ReadingInbox inbox;
  private final Recorder recorder;
  private final AtomicLong rejected = new AtomicLong();

  private final Map<Source, AtomicReference<@Nullable Reading>> latest = new LinkedHashMap<>();

  private final Map<String, Double> ceilings = new HashMap<>();

  private record Source(Reading.Kind kind, String id) {}

  public Ingestion(Bench bench, Interlock interlock, ReadingInbox inbox, Recorder recorder) {
    bench
        .nodes()
        .forEach(
            node ->
                latest.put(
                    new Source(Reading.Kind.NODE_POWER, node.id()), new AtomicReference<>()));
    bench
        .meters()
        .forEach(
            meter ->
                latest.put(
                    new Source(Reading.Kind.METER_EMR, meter.id()), new AtomicReference<>()));
    for (Meter meter : bench.meters()) {
      if (meter.ceilingEmr() != null) {
        ceilings.put(meter.id(), meter.ceilingEmr());
      }
    }
    this.interlock = interlock;
    this.inbox = inbox;
    this.recorder = recorder;
  }

  public List<Reading> latest() {
    return latest.values().stream().flatMap(slot -> Stream.ofNullable(slot.get())).toList();
  }

  public long rejected() {
    return rejected.get();
  }

  @Override
  public void onUrgentReading(Reading reading) {
    interlock.observe(reading);
  }

  @Override
  public void onReading(Reading asSent) {
    interlock.observeQueued(asSent);
    Reading reading = asSent.withCeiling(ceilings.get(asSent.sourceId()));
    inbox.accept(reading);
    AtomicReference<@Nullable Reading> slot =
        latest.get(new Source(reading.kind(), reading.sourceId()));
    if (slot != null && reading.freshness() == Reading.Freshness.FRESH) {
      slot.set(reading);
    }
    recorder.store(reading);
  }

  @Override
  public void onRejected(String topic, String reason) {
    long count = rejected.incrementAndGet();
    // The 1st, 2nd, 4th, 8th and so on, so that a broken sender cannot flood the log.
    if (Long.bitCount(count) == 1) {
      LOG.warn("Dropped a message on {}: {} ({} dropped so far)", topic, reason, count);
    }
  }

  @Override
  public void onConnection(boolean up) {
    interlock.onBrokerConnection(up);
  }

  @Override
  public void onUnusableMeter(String meterId, String reason) {
    interlock.observeUnusable(meterId, reason);
  }

  @Override
  public void onWarning(String warning) {
    LOG.warn("{}", warning);
  }
}
