package org.safecharge.report;

import java.io.IOException;
import org.safecharge.experiment.history.Observation;
import org.safecharge.journal.Event;
import org.safecharge.journal.EventJson;
import org.safecharge.journal.Journal;
import org.safecharge.model.Bench;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.safety.SafetyEvent;

/** Writes the CSV files of a run's timeline: samples, commands and the interlock's certificates. */
final class JournalCsv {
  private JournalCsv() {}

  static void write(Journal journal, StoredRun run, RunFolder folder) throws IOException {
    folder.csv(
        "samples.csv",
        "received_at,received_ns,source,power_mw,emr_uw_cm2,x_m,y_m,freshness,seq,sent_at",
        csv -> journal.forEachSample(run.summary().id(), reading -> sample(csv, reading)));
    folder.csv(
        "commands.csv",
        "event,at,action,device,channel,level,reason",
        csv -> run.rows().forEach(row -> command(csv, row)));
    if (run.history() != null) {
      Bench bench = run.history().began().bench();
      folder.csv(
          "certificates.csv",
          "event,at," + CertificateCells.COLUMNS,
          csv -> {
            for (Event row : run.rows()) {
              if (StoredRun.holds(row, SafetyEvent.Certified.class)) {
                CertificateCells.rows(
                    csv,
                    bench,
                    EventJson.read(row, SafetyEvent.Certified.class).certificate(),
                    row.id(),
                    row.at());
              }
            }
          });
    }
  }

  private static void sample(Csv csv, Reading reading) {
    Observation value = new Observation(reading.value(), reading.censoring(), 1, 0);
    boolean fromNode = reading.kind() == Reading.Kind.NODE_POWER;
    Point at = reading.position();
    csv.row(
        reading.receivedAt(),
        reading.receivedNanos(),
        reading.sourceId(),
        fromNode ? value : null,
        fromNode ? null : value,
        at == null ? null : at.x(),
        at == null ? null : at.y(),
        reading.freshness(),
        reading.seq(),
        reading.sentAt());
  }

  private static void command(Csv csv, Event row) {
    if (StoredRun.holds(row, SafetyEvent.Commanded.class)) {
      SafetyEvent.Commanded command = EventJson.read(row, SafetyEvent.Commanded.class);
      csv.row(
          row.id(),
          row.at(),
          command.action(),
          command.deviceId(),
          command.channel(),
          command.level(),
          null);
    } else if (StoredRun.holds(row, SafetyEvent.Tripped.class)) {
      csv.row(
          row.id(),
          row.at(),
          "trip",
          null,
          null,
          null,
          EventJson.read(row, SafetyEvent.Tripped.class).trip().reason());
    } else if (StoredRun.holds(row, SafetyEvent.Contradicted.class)) {
      csv.row(
          row.id(),
          row.at(),
          "raise model",
          null,
          null,
          null,
          EventJson.read(row, SafetyEvent.Contradicted.class).contradiction().sentence());
    } else if (StoredRun.holds(row, SafetyEvent.WasReset.class)) {
      csv.row(row.id(), row.at(), "reset", null, null, null, null);
    }
  }
}
