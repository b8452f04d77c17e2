/**
 * What the Python package calls, shaped so that a step is one call. It holds none of the rules. Not
 * public API.
 */
package org.safesched.cli.python;
