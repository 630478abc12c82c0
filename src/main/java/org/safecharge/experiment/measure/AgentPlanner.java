package org.safecharge.experiment.measure;

import java.io.IOException;
import org.safecharge.plan.Plan;
import org.safecharge.plan.PlanRequest;

/** Plans through the chargers' agents, which run in processes of their own. */
@FunctionalInterface
public interface AgentPlanner {
  AgentPlanner NONE =
      (request, algorithm) -> {
        throw new IOException("there is no broker");
      };

  /**
   * The agents' levels, certified against the request's bench.
   *
   * @throws IOException if an agent is missing or fails
   */
  Plan plan(PlanRequest request, String algorithm) throws IOException, InterruptedException;
}
