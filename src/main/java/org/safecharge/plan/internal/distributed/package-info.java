/** Internal: the algorithms that run as agents, and one charger's part in them. */
package org.safecharge.plan.internal.distributed;
