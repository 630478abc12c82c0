package org.safecharge.telemetry;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.safecharge.model.Reading;
import org.safecharge.telemetry.client.Telemetry;

/** A listener that keeps what it is told, and stalls while a test holds its disk. */
public final class Heard implements Telemetry.Listener {
  public final Queue<Reading> urgent = new java.util.concurrent.ConcurrentLinkedQueue<>();
  public final Queue<Reading> readings = new java.util.concurrent.ConcurrentLinkedQueue<>();
  public final List<String> rejected = new CopyOnWriteArrayList<>();
  public final List<String> unusableMeters = new CopyOnWriteArrayList<>();
  final List<String> warnings = new CopyOnWriteArrayList<>();
  public final List<Boolean> connection = new CopyOnWriteArrayList<>();
  public final Semaphore disk = new Semaphore(1);

  @Override
  public void onUrgentReading(Reading r) {
    urgent.add(r);
  }

  @Override
  public void onReading(Reading r) {
    disk.acquireUninterruptibly();
    disk.release();
    if (r.sourceId().equals("faulty")) {
      throw new IllegalStateException("a listener that fails on purpose");
    }
    readings.add(r);
  }

  @Override
  public void onRejected(String topic, String reason) {
    rejected.add(reason);
  }

  @Override
  public void onConnection(boolean up) {
    connection.add(up);
  }

  @Override
  public void onUnusableMeter(String meterId, String reason) {
    unusableMeters.add(meterId);
  }

  @Override
  public void onWarning(String warning) {
    warnings.add(warning);
  }
}
