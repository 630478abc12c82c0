package org.safecharge.plan.internal.agents;

import java.util.List;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.Limit;
import org.safecharge.plan.PlanRequest;

/** The constants that every agent of a run is given. */
public record Terms(Limit limit, double emrPerPower, double epsilon) {
  public static Terms of(PlanRequest request) {
    return new Terms(request.bench().limit(), request.bench().emrPerPower(), request.epsilon());
  }

  /** A bench of the chargers that an agent has heard of, under these terms. */
  public Bench bench(List<Charger> chargers) {
    return new Bench("agents", limit, emrPerPower, 1, chargers, List.of(), List.of());
  }
}
