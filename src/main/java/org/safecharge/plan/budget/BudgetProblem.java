package org.safecharge.plan.budget;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Limit;
import org.safecharge.model.Node;

/**
 * The problem of choosing each site's level, within the budget, for the best charging quality. A
 * node's quality is its power up to its demand, averaged over its stays.
 *
 * @param limit on EMR, if the answer is to be certified
 */
public record BudgetProblem(
    PowerLevels levels,
    List<Site> sites,
    List<Receiver> nodes,
    @Nullable Limit limit,
    double emrPerPower) {
  public BudgetProblem {
    sites = List.copyOf(sites);
    nodes = List.copyOf(nodes);
    for (Site site : sites) {
      if (site.fixedLevel() < 1 || site.fixedLevel() > levels.maxLevel()) {
        throw new IllegalArgumentException(
            "the level of site " + site.charger().id() + " must be from 1 to maxLevel");
      }
    }
  }

  /** The paper's problem, with no limit on EMR. */
  public static BudgetProblem of(PowerLevels levels, List<Charger> sites, List<Receiver> nodes) {
    return new BudgetProblem(
        levels,
        sites.stream().map(charger -> new Site(charger, levels.maxLevel())).toList(),
        nodes,
        null,
        1);
  }

  public BudgetProblem withSites(List<Site> newSites) {
    return new BudgetProblem(levels, newSites, nodes, limit, emrPerPower);
  }

  public BudgetProblem withNodes(List<Receiver> newNodes) {
    return new BudgetProblem(levels, sites, newNodes, limit, emrPerPower);
  }

  public BudgetProblem withLimit(Limit newLimit) {
    return new BudgetProblem(levels, sites, nodes, newLimit, emrPerPower);
  }

  /** Site id to level, in the sites' order. */
  public Map<String, Integer> byId(List<Integer> siteLevels) {
    Map<String, Integer> byId = new LinkedHashMap<>();
    for (int site = 0; site < sites.size(); site++) {
      byId.put(sites.get(site).charger().id(), siteLevels.get(site));
    }
    return byId;
  }

  /** The sites as a bench, on which level h is h / maxLevel; there is one only with a limit. */
  public Optional<Bench> bench() {
    if (limit == null) {
      return Optional.empty();
    }
    List<Charger> chargers = sites.stream().map(Site::charger).toList();
    List<Node> places = nodes.stream().map(node -> new Node(node.id(), node.position())).toList();
    return Optional.of(new Bench("budget", limit, emrPerPower, 1, chargers, places, List.of()));
  }
}
