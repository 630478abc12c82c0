package org.safecharge.plan.internal.scape;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.plan.Progress;
import org.safecharge.plan.internal.agents.Agent;
import org.safecharge.plan.internal.agents.Member;
import org.safecharge.plan.internal.agents.Network;

/**
 * One charger's part in DRR. Every charger in a constraint would reach the same verdict on it, so
 * only its judge, the one with the highest load, works it out.
 */
final class Reducer implements Agent {
  /** Constraints, as one message. */
  record Rows(List<SparseRow> rows) {}

  private final Rings rings;
  private final List<Member.Link> links;
  private final Progress progress;
  private List<Rings> neighbours = List.of();
  private List<SparseRow> judged = List.of();

  Reducer(Rings rings, List<Member.Link> links, Progress progress) {
    this.rings = rings;
    this.links = links;
    this.progress = progress;
  }

  @Override
  public int id() {
    return rings.id;
  }

  /** The first stage: discretise, drop what is trivial, and hand the rest to their judges. */
  void discretise(List<Rings> heard, LongConsumer tally, Network.Outbox<Rows> outbox) {
    neighbours = heard.stream().filter(rings::mayMeet).toList();
    List<Rings> nearby = new ArrayList<>(neighbours);
    nearby.add(rings);
    nearby.sort(Comparator.comparingInt(other -> other.id));
    new Faces(rings, nearby, tally)
        .binding(progress).stream()
            .collect(Collectors.groupingBy(Reducer::judgeOf, TreeMap::new, Collectors.toList()))
            .forEach((receiver, list) -> outbox.send(receiver, new Rows(list)));
  }

  void sift(List<Rows> found, Network.Outbox<Rows> outbox) {
    progress.report("reducing constraints at charger " + (id() + 1));
    judged = Redundancy.sift(merged(found), progress);
    sendToThoseInvolved(judged, outbox);
  }

  void share(List<Rows> involvingIt, Network.Outbox<Rows> outbox) {
    List<SparseRow> own = merged(involvingIt);
    if (!own.isEmpty()) {
      outbox.send(id(), new Rows(own));
      neighbours.forEach(neighbour -> outbox.send(neighbour.id, new Rows(own)));
    }
  }

  /** The second stage. All that bears on a constraint involves its judge or a neighbour. */
  void judge(List<Rows> shared, Network.Outbox<Rows> outbox) {
    sendToThoseInvolved(Redundancy.needed(judged, merged(shared), progress), outbox);
  }

  ChargerReport dossier(List<Rows> kept) {
    return new ChargerReport(id(), rings.centre, links, merged(kept));
  }

  private static int judgeOf(SparseRow row) {
    int highest = 0;
    for (int entry = 1; entry < row.size(); entry++) {
      highest = row.value(entry) > row.value(highest) ? entry : highest;
    }
    return row.column(highest);
  }

  private static void sendToThoseInvolved(Collection<SparseRow> rows, Network.Outbox<Rows> outbox) {
    Map<Integer, List<SparseRow>> byCharger = new TreeMap<>();
    for (SparseRow row : rows) {
      for (int entry = 0; entry < row.size(); entry++) {
        byCharger.computeIfAbsent(row.column(entry), id -> new ArrayList<>()).add(row);
      }
    }
    byCharger.forEach((receiver, list) -> outbox.send(receiver, new Rows(list)));
  }

  private static List<SparseRow> merged(List<Rows> messages) {
    return messages.stream().flatMap(message -> message.rows().stream()).distinct().toList();
  }
}
