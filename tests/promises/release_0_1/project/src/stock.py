def restock(shelves, level):
    orders = []
    for shelf in shelves:
        if shelf.count < level:
            orders.append((shelf.name, level - shelf.count))
    return orders
