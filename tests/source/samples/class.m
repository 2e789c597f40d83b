classdef Heap < handle
    properties (Access = private)
        items = []
    end
    methods
        function add(obj, x)
            obj.items(obj.n) = x;
        end
    end
end
