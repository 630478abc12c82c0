package org.safecharge.plan.internal.scape;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.safecharge.exposure.internal.SparseRow;
import org.safecharge.model.Charger;
import org.safecharge.plan.PlanRequest;
import org.safecharge.plan.internal.Proposal;
import org.safecharge.plan.internal.Repair;
import org.safecharge.plan.internal.agents.Mail;
import org.safecharge.plan.internal.agents.Member;
import org.safecharge.plan.internal.agents.Network;
import org.safecharge.plan.internal.agents.Round;
import org.safecharge.plan.internal.agents.Terms;

/**
 * The outcome of area discretisation and distributed redundant constraint reduction.
 *
 * @param network what carried the messages, for the steps that follow
 * @param chargers those of this process
 * @param constraints how many distinct ones the faces gave, before any was dropped
 */
public record Drr(Network network, List<ChargerReport> chargers, int constraints) {

  /** What a charger tells its neighbours, from which they draw its rings. */
  private record Beacon(int id, Charger charger) {}

  /** Rings are drawn with exactly this epsilon; it is not halved here. */
  public static Drr run(PlanRequest request, double ringEpsilon) {
    return run(Network.simulated(request), ringEpsilon);
  }

  /** As {@link #run(PlanRequest, double)}, for the agents of one process. */
  public static Drr run(Network network, double ringEpsilon) {
    List<Member> members = network.members();
    Terms terms = network.terms();
    Faces.requireTractable(members.stream().map(Member::charger).toList(), ringEpsilon);
    Map<Integer, Rings> drawn = new HashMap<>();
    Function<Beacon, Rings> ringsOf =
        beacon ->
            drawn.computeIfAbsent(
                beacon.id(), id -> rings(id, beacon.charger(), terms, ringEpsilon));
    List<Reducer> agents =
        members.stream()
            .map(own -> new Reducer(ringsOf.apply(beacon(own)), own.links(), network.progress()))
            .toList();
    DistinctCount faces = new DistinctCount();
    Round<Reducer.Rows> round = Round.amongChargers(Reducer.Rows.class);
    Mail<Reducer.Rows> mail =
        network.round(
            round,
            agents,
            network.announce(Beacon.class, members, Drr::beacon),
            (agent, heard, outbox) -> {
              if (!network.holdsAll()) {
                Faces.requireTractable(heard.stream().map(Beacon::charger).toList(), ringEpsilon);
              }
              agent.discretise(heard.stream().map(ringsOf).toList(), faces, outbox);
            });
    mail = network.round(round, agents, mail, Reducer::sift);
    mail = network.round(round, agents, mail, Reducer::share);
    mail = network.round(round, agents, mail, Reducer::judge);
    return new Drr(network, network.read(agents, mail, Reducer::dossier), faces.count());
  }

  /** What one planner keeps that sees every charger and every constraint. */
  public static Set<SparseRow> centralised(PlanRequest request, double ringEpsilon) {
    Faces.requireTractable(request.bench().chargers(), ringEpsilon);
    List<Rings> all =
        Member.allOf(request).stream()
            .map(own -> rings(own.id(), own.charger(), Terms.of(request), ringEpsilon))
            .toList();
    List<SparseRow> rows = new ArrayList<>();
    all.forEach(own -> rows.addAll(new Faces(own, all, face -> {}).binding(request.progress())));
    return Redundancy.reduce(rows, request.progress());
  }

  public Set<SparseRow> kept() {
    return Zone.constraintsOf(chargers);
  }

  /** A round in which every charger sends its report to the sink. */
  public Mail<ChargerReport> reportToSink() {
    return network.open(
        Round.toSink(ChargerReport.class),
        chargers,
        (charger, outbox) -> outbox.send(Network.SINK, charger));
  }

  /** Constraints are counted only by a process that saw them all. */
  public Proposal proposal(double[] levels) {
    Proposal proposal = network.proposal(levels);
    return network.holdsAll()
        ? proposal.withCount("constraints", constraints).withCount("constraintsKept", kept().size())
        : proposal;
  }

  private static Beacon beacon(Member member) {
    return new Beacon(member.id(), member.charger().withSurvey(null));
  }

  private static Rings rings(int id, Charger charger, Terms terms, double epsilon) {
    double loadPerMw = terms.emrPerPower() / (terms.limit().allowedEmr() * Repair.PROVEN_SHARE);
    return new Rings(id, charger, epsilon, loadPerMw);
  }
}
