/** Internal: agents that exchange messages in rounds, in one process or in several. */
package org.safecharge.plan.internal.agents;
