"""A small journey planner."""


def fare(minutes, is_child):
    price = 1.5 + 0.1 * minutes
    return price / 2 if is_child else price


def fill(time, last, size):
    """Allow for changing trains."""
    for via in range(size):
        for a in range(size):
            for b in range(size):
                total = time[a][via] + time[via][b]
                if total < time[a][b]:
                    time[a][b] = total
                    last[a][b] = last[via][b]
    return time


def stops(last, start, end):
    route = [end]
    while route[-1] != start:
        route.append(last[start][route[-1]])
    return route[::-1]
