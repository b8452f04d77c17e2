/** The one trainer of networks, on DJL's PyTorch engine. Not public API. */
package org.safesched.agents.internal.torch;
