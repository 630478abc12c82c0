package org.safecharge.plan.internal.scape;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.model.Bench;
import org.safecharge.model.Point;
import org.safecharge.plan.Gains;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.Repair;
import org.safecharge.plan.internal.agents.Mail;
import org.safecharge.plan.internal.agents.Network;

/**
 * The outcome of area discretisation and distributed redundant constraint reduction.
 *
 * @param network what carried the messages, for the steps that follow
 * @param constraints how many distinct ones the faces gave, before any was dropped
 */
public record Drr(Network network, List<ChargerReport> chargers, int constraints) {
  /** Rings are drawn with exactly this epsilon; it is not halved here. */
  public static Drr run(PlanRequest request, double ringEpsilon) {
    Network network = new Network(request.bench(), request.progress());
    List<List<ChargerReport.Link>> links = links(request);
    List<Reducer> agents =
        rings(request.bench(), ringEpsilon).stream()
            .map(rings -> new Reducer(rings, links.get(rings.id), request.progress()))
            .toList();
    DistinctCount faces = new DistinctCount();
    Mail<List<SparseRow>> mail =
        network.round(
            agents,
            network.announce(agents, Reducer::rings),
            (agent, heard, outbox) -> agent.discretise(heard, faces, outbox));
    mail = network.round(agents, mail, Reducer::sift);
    mail = network.round(agents, mail, Reducer::share);
    mail = network.round(agents, mail, Reducer::judge);
    return new Drr(network, network.read(agents, mail, Reducer::dossier), faces.count());
  }

  /** What one planner keeps that sees every charger and every constraint. */
  public static Set<SparseRow> centralised(PlanRequest request, double ringEpsilon) {
    List<Rings> all = rings(request.bench(), ringEpsilon);
    List<SparseRow> rows = new ArrayList<>();
    all.forEach(own -> rows.addAll(new Faces(own, all, face -> {}).binding(request.progress())));
    return Redundancy.reduce(rows, request.progress());
  }

  public Set<SparseRow> kept() {
    return Zone.constraintsOf(chargers);
  }

  public Proposal proposal(double[] levels) {
    return network
        .proposal(levels)
        .withCount("constraints", constraints)
        .withCount("constraintsKept", kept().size());
  }

  private static List<Rings> rings(Bench bench, double epsilon) {
    Faces.requireTractable(bench.chargers(), epsilon);
    double loadPerMw = bench.emrPerPower() / (bench.limit().allowedEmr() * Repair.PROVEN_SHARE);
    return IntStream.range(0, bench.chargers().size())
        .mapToObj(id -> new Rings(id, bench.chargers().get(id), epsilon, loadPerMw))
        .toList();
  }

  private static List<List<ChargerReport.Link>> links(PlanRequest request) {
    List<List<ChargerReport.Link>> links = new ArrayList<>();
    request.bench().chargers().forEach(charger -> links.add(new ArrayList<>()));
    Gains gains = request.gains();
    for (int node = 0; node < gains.nodes(); node++) {
      Point position = request.bench().nodes().get(node).position();
      for (int charger : gains.chargersReaching(node)) {
        links.get(charger).add(new ChargerReport.Link(node, position, gains.get(node, charger)));
      }
    }
    return links;
  }
}
