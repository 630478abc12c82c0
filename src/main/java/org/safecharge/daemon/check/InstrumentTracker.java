package org.safecharge.daemon.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import org.safecharge.daemon.check.CheckReport.Condition;
import org.safecharge.daemon.check.CheckReport.Heard;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Meter;
import org.safecharge.model.Numbers;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.client.Telemetry;

/** Notes which instruments are heard. What it keeps is bounded, whatever is sent. */
final class InstrumentTracker implements Telemetry.Listener {
  private static final int MAX_EXAMPLES = 20;
  private static final int MAX_QUOTE_LENGTH = 200;

  private final Bench bench;
  private final Map<String, Heard> nodes = new LinkedHashMap<>();
  private final Map<String, Heard> meters = new LinkedHashMap<>();
  private final Set<String> strangers = new TreeSet<>();
  private final Map<String, String> rejections = new TreeMap<>();
  private final Map<String, Reading> overLimit = new TreeMap<>();
  private final List<String> warnings = new ArrayList<>();
  private long rejected;

  InstrumentTracker(Bench bench) {
    this.bench = bench;
    bench
        .nodes()
        .forEach(node -> nodes.put(node.id(), new Heard(node.id(), Condition.SILENT, 0, null)));
    for (Meter meter : bench.meters()) {
      Condition unheard = meter.handheld() ? Condition.MANUAL : Condition.SILENT;
      meters.put(meter.id(), new Heard(meter.id(), unheard, 0, null));
    }
  }

  @Override
  public synchronized void onReading(Reading asSent) {
    Reading reading =
        asSent.withCeiling(bench.meter(asSent.sourceId()).map(Meter::ceilingEmr).orElse(null));
    boolean isNode = reading.kind() == Reading.Kind.NODE_POWER;
    boolean fresh = reading.freshness() == Reading.Freshness.FRESH;
    Map<String, Heard> known = isNode ? nodes : meters;
    String id = reading.sourceId();
    Heard before = known.get(id);
    if (before == null) {
      if (strangers.size() < MAX_EXAMPLES) {
        strangers.add((isNode ? "node " : "meter ") + printable(id));
      }
    } else if (fresh) {
      known.put(
          id,
          new Heard(
              id,
              Condition.OK,
              before.readings() + 1,
              hasNoValue(reading) ? null : reading.value()));
    } else if (before.readings() == 0) {
      known.put(id, new Heard(id, Condition.STALE, 0, null));
    }
    boolean high =
        fresh && !isNode && (reading.value() > bench.limit().emr() || hasNoValue(reading));
    if (high && (before != null || overLimit.size() < MAX_EXAMPLES)) {
      overLimit.merge(
          printable(id), reading, BinaryOperator.maxBy(Comparator.comparingDouble(Reading::value)));
    }
  }

  @Override
  public synchronized void onRejected(String topic, String reason) {
    rejected++;
    if (rejections.size() < MAX_EXAMPLES) {
      rejections.putIfAbsent(printable(topic), printable(reason));
    }
  }

  @Override
  public void onUrgentReading(Reading reading) {
    // Every reading also comes through onReading, and a check has nothing to switch off.
  }

  @Override
  public void onUnusableMeter(String meterId, String reason) {
    // The same message comes through onRejected.
  }

  @Override
  public synchronized void onWarning(String warning) {
    if (warnings.size() < MAX_EXAMPLES) {
      warnings.add(warning);
    }
  }

  @Override
  public void onConnection(boolean up) {
    // The check asks after the connection itself, when it stops listening.
  }

  synchronized List<Heard> nodes() {
    return List.copyOf(nodes.values());
  }

  synchronized List<Heard> meters() {
    return List.copyOf(meters.values());
  }

  synchronized List<String> strangers() {
    return List.copyOf(strangers);
  }

  synchronized long rejected() {
    return rejected;
  }

  synchronized void advise(Findings findings) {
    overLimit.forEach(
        (id, reading) ->
            findings
                .problems()
                .add("meter " + id + excess(reading) + "; find what is transmitting"));
    findings.warnings().addAll(warnings);
    rejections.forEach(
        (topic, reason) ->
            findings.problems().add("a message on " + topic + " was rejected: " + reason));
    meters.values().forEach(meter -> adviseOnMeter(meter, findings));
    List<String> quiet =
        nodes.values().stream().filter(node -> node.readings() == 0).map(Heard::id).toList();
    if (!quiet.isEmpty()) {
      findings
          .warnings()
          .add(
              "nothing fresh came from node "
                  + String.join(", ", quiet)
                  + "; a node without a battery is silent while the chargers are off");
    }
    strangers.forEach(
        stranger ->
            findings
                .warnings()
                .add(
                    stranger + " was heard, but is not in the bench file; add it, or mend its id"));
  }

  private static boolean hasNoValue(Reading reading) {
    return reading.censoring() == Censoring.AT_LEAST && reading.value() == 0;
  }

  private static String excess(Reading reading) {
    if (hasNoValue(reading)) {
      return " is over its range";
    }
    return (reading.censoring() == Censoring.AT_LEAST ? " reads at least " : " reads ")
        + Numbers.brief(reading.value())
        + " µW/cm², which is over the limit";
  }

  private void adviseOnMeter(Heard meter, Findings findings) {
    if (meter.status() == Condition.SILENT) {
      findings
          .problems()
          .add(
              "meter "
                  + meter.id()
                  + " was not heard; check that it publishes to this broker, by default on safecharge/"
                  + bench.name()
                  + "/meter/"
                  + meter.id()
                  + "/emr, or give a longer --listen");
    } else if (meter.status() == Condition.STALE) {
      findings
          .problems()
          .add(
              "meter "
                  + meter.id()
                  + " sent only retained, late or repeated messages; check that it is running, and its clock");
    }
  }

  /** Anyone on the broker can choose these words, and they end up on a terminal. */
  private static String printable(String text) {
    return text.substring(0, Math.min(text.length(), MAX_QUOTE_LENGTH)).replaceAll("\\p{C}", "?");
  }
}
