import heapq
from collections import deque


def fifth(links, origin):
    seen = {origin: True}
    line = deque()
    line.append(origin)
    while line:
        here = line.popleft()
        for there in links[here]:
            if not seen.get(there):
                seen[there] = True
                line.append(there)
    return seen


def sixth(links, here, seen):
    seen[here] = True
    for there in links[here]:
        if not seen.get(there):
            sixth(links, there, seen)


def seventh(links, toll, origin):
    spent = {}
    for place in links:
        spent[place] = float("inf")
    spent[origin] = 0
    waiting = [(0, origin)]
    while waiting:
        _, here = heapq.heappop(waiting)
        for there in links[here]:
            offer = spent[here] + toll[here][there]
            if offer < spent[there]:
                spent[there] = offer
                heapq.heappush(waiting, (offer, there))
    return spent


def eighth(places, roads, origin):
    spent = {}
    for place in places:
        spent[place] = float("inf")
    spent[origin] = 0
    for _ in range(len(places) - 1):
        for here, there, toll in roads:
            if spent[here] + toll < spent[there]:
                spent[there] = spent[here] + toll
    return spent


def ninth(links, toll, origin):
    price = {}
    for place in links:
        price[place] = float("inf")
    price[origin] = 0
    inside = set()
    waiting = [(0, origin)]
    while waiting:
        _, here = heapq.heappop(waiting)
        inside.add(here)
        for there in links[here]:
            if there not in inside and toll[here][there] < price[there]:
                price[there] = toll[here][there]
                heapq.heappush(waiting, (price[there], there))
    return price


def tenth(roads, groups):
    kept = []
    roads.sort(key=lambda road: road.toll)
    for here, there in roads:
        if groups.find(here) != groups.find(there):
            kept.append((here, there))
            groups.union(here, there)
    return kept
