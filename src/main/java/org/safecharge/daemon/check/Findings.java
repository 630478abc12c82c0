package org.safecharge.daemon.check;

import java.util.ArrayList;
import java.util.List;

/** What a check has to say so far. */
record Findings(List<String> problems, List<String> warnings) {
  Findings() {
    this(new ArrayList<>(), new ArrayList<>());
  }
}
