/** The person at the bench: what they are asked, and what they answer. */
package org.safecharge.operator;
