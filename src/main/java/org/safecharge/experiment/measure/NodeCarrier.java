package org.safecharge.experiment.measure;

import org.safecharge.experiment.history.RunEvent;
import org.safecharge.experiment.history.RunFailure;
import org.safecharge.experiment.history.RunLog;
import org.safecharge.model.Node;
import org.safecharge.operator.Answer;
import org.safecharge.operator.Operator;
import org.safecharge.operator.Prompt;

/** Remembers which nodes are away from their places, so that none is measured there by mistake. */
public final class NodeCarrier {
  private final Operator operator;
  private final RunLog log;

  public NodeCarrier(Operator operator, RunLog log) {
    this.operator = operator;
    this.log = log;
  }

  /** Call it before the first prompt to move the node. */
  public void lift(String nodeId) {
    if (log.history().nodesAway().stream().noneMatch(node -> node.id().equals(nodeId))) {
      log.add(new RunEvent.NodeLifted(nodeId));
    }
  }

  public void putBack() throws InterruptedException, RunFailure {
    for (Node node : log.history().nodesAway()) {
      Answer answer;
      do {
        answer = operator.ask(new Prompt.MoveNode(node.id(), node.position()));
      } while (answer instanceof Answer.Redo);
      if (!(answer instanceof Answer.Done)) {
        throw new RunFailure(
            "node " + node.id() + " was not put back at " + node.position() + " m");
      }
      log.add(new RunEvent.NodeReturned(node.id()));
    }
  }
}
