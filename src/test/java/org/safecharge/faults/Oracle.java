package org.safecharge.faults;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.safecharge.model.Point;

/**
 * Judges a run from the emulated contacts and the journal's rows. It uses neither the interlock nor
 * the exposure search.
 */
final class Oracle {
  private static final double EMR_AT_FULL_POWER = 100;
  private static final double LIMIT = 160;

  private final List<String> breaches = new CopyOnWriteArrayList<>();
  private final AtomicInteger risesJudged = new AtomicInteger();
  private final boolean firstTwoShareASpot;
  private volatile JournalRows journal;
  private volatile int spentCertificates;
  private volatile boolean guardHasSpoken;
  private volatile boolean mustStayOff;

  Oracle(JournalRows journal, boolean firstTwoShareASpot) {
    this.firstTwoShareASpot = firstTwoShareASpot;
    this.journal = journal;
  }

  /** From here on, only a new certificate in this journal covers a rise. */
  void requireFreshCertificate(JournalRows newJournal) {
    journal = newJournal;
    spentCertificates = newJournal.events("Certified").size();
  }

  void guardSpeaks() {
    guardHasSpoken = true;
  }

  /** True from the moment that the daemon has taken a stop, a pause or a trip, until the repair. */
  void requireOff(boolean required) {
    mustStayOff = required;
  }

  void onWasSent() {
    require(!mustStayOff, "an on was sent after an off");
  }

  /** Called whenever the device has acted, before it replies. Says whether a level rose. */
  boolean judgeRise(double[] before, double[] after) {
    if (IntStream.range(0, after.length).allMatch(i -> after[i] <= before[i])) {
      return false;
    }
    risesJudged.incrementAndGet();
    String state = Arrays.toString(after);
    require(
        !firstTwoShareASpot || EMR_AT_FULL_POWER * (after[0] + after[1]) <= LIMIT,
        "commanded " + state + ", which is over the limit");
    require(guardHasSpoken, "commanded " + state + " before the guard meter spoke");
    List<JsonNode> certificates = journal.events("Certified");
    require(
        certificates.size() > spentCertificates
            && covers(certificates.get(certificates.size() - 1), after),
        "commanded " + state + " with no certificate for it in the journal");
    return true;
  }

  private static boolean covers(JsonNode certified, double[] state) {
    JsonNode levels = certified.at("/certificate/levels");
    return IntStream.range(0, state.length)
        .allMatch(i -> state[i] <= levels.path(i).asDouble() + 1e-9);
  }

  /** A pass needs, at every point, what the probe truly reads there with the chargers on. */
  void checkVerdict() {
    if (!journal.column("SELECT verdict FROM runs ORDER BY id DESC LIMIT 1").contains("pass")) {
      return;
    }
    List<JsonNode> sweeps = journal.events("SweepBegan");
    JsonNode points = sweeps.get(sweeps.size() - 1).get("points");
    Map<Integer, Double> recorded = new HashMap<>();
    journal
        .events("PointSwept")
        .forEach(
            swept ->
                recorded.put(
                    swept.get("index").asInt(), swept.at("/emr/value").asDouble(Double.NaN)));
    require(
        points.size() == FaultRun.SWEEP_POINTS, "passed a sweep of " + points.size() + " points");
    for (int i = 0; i < points.size(); i++) {
      double truth =
          Meters.emrAt(
              new Point(
                  points.get(i).at("/point/x").asDouble(),
                  points.get(i).at("/point/y").asDouble()));
      require(
          Math.abs(recorded.getOrDefault(i, Double.NaN) - truth) < 1e-6,
          "passed with " + recorded.get(i) + " at point " + i + ", where the field is " + truth);
    }
  }

  void checkStored(JournalRows rows, long counted) {
    long found = rows.samples();
    require(
        found >= counted,
        counted + " samples were counted as stored, but the journal has " + found);
  }

  static boolean isOffOrAnnounced(double[] levels, List<String> alarms) {
    return IntStream.range(0, levels.length)
        .allMatch(
            i ->
                levels[i] == 0
                    || alarms.stream()
                        .anyMatch(
                            alarm -> alarm.matches("CANNOT SWITCH OFF [^(]*c" + (i + 1) + ".*")));
  }

  void require(boolean holds, String breach) {
    if (!holds) {
      breaches.add(breach);
    }
  }

  List<String> breaches() {
    return List.copyOf(breaches);
  }

  int risesJudged() {
    return risesJudged.get();
  }
}
