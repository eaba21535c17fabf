package flow

import "math"

// Max sends as much flow as fits from source to sink, by Dinic's method, and
// returns the amount.
func (g *Network) Max(source, sink int) int {
	g.build()
	total := 0
	for {
		level := g.Levels(source, -1)
		if level[sink] == 0 {
			return total
		}
		next := append([]int32(nil), g.first...)
		var send func(v, most int32) int32
		send = func(v, most int32) int32 {
			if int(v) == sink {
				return most
			}
			var sent int32
			for ; next[v] < g.first[v+1]; next[v]++ {
				if a := &g.arcs[next[v]]; a.room > 0 && level[a.to] == level[v]+1 {
					amount := send(a.to, min(most-sent, a.room))
					g.push(a, amount)
					if sent += amount; sent == most {
						break
					}
				}
			}
			return sent
		}
		total += int(send(int32(source), math.MaxInt32))
	}
}

// Levels returns, for each node, one more than its distance from start along
// arcs that have room, or 0 if it is out of reach. Paths keep clear of the node
// avoid. After [Network.Max], the nodes in reach lie behind a minimum cut.
func (g *Network) Levels(start, avoid int) []int32 {
	level := make([]int32, g.nodes)
	level[start] = 1
	for queue := []int32{int32(start)}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		for _, a := range g.arcs[g.first[v]:g.first[v+1]] {
			if a.room > 0 && level[a.to] == 0 && int(a.to) != avoid {
				level[a.to] = level[v] + 1
				queue = append(queue, a.to)
			}
		}
	}
	return level
}
